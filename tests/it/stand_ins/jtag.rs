//! An Artix-7's JTAG port, served on loopback as a Xilinx Virtual Cable.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

use super::flash::Flash;

pub const IDCODE_35T: u32 = 0x0362_D093;
pub const IDCODE_100T: u32 = 0x1363_1093;

const USER1: u32 = 0x02;
const CFG_IN: u32 = 0x05;
const IDCODE: u32 = 0x09;
const JPROGRAM: u32 = 0x0B;
const JSTART: u32 = 0x0C;
/// What the instruction register captures: INIT high, and the fixed `01`.
const STATUS: u32 = 0x11;
const STATUS_DONE: u32 = 0x20;

/// The TAP controller of IEEE 1149.1.
#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Reset,
    Idle,
    Select(Register),
    Capture(Register),
    Shift(Register),
    Exit1(Register),
    Pause(Register),
    Exit2(Register),
    Update(Register),
}

#[derive(Clone, Copy)]
enum Register {
    Data,
    Instruction,
}

impl State {
    fn next(self, tms: bool) -> State {
        use {Register::*, State::*};
        let (low, high) = match self {
            Reset => (Idle, Reset),
            Idle | Update(_) => (Idle, Select(Data)),
            Select(Data) => (Capture(Data), Select(Instruction)),
            Select(Instruction) => (Capture(Instruction), Reset),
            Capture(register) | Shift(register) => (Shift(register), Exit1(register)),
            Exit1(register) => (Pause(register), Update(register)),
            Pause(register) => (Pause(register), Exit2(register)),
            Exit2(register) => (Shift(register), Update(register)),
        };
        if tms { high } else { low }
    }
}

/// Bits that arrive most significant first.
#[derive(Default)]
pub struct Received {
    pub bytes: Vec<u8>,
    pub bits: usize,
}

impl Received {
    pub fn push(&mut self, bit: bool) {
        self.bytes.resize(self.bits / 8 + 1, 0);
        self.bytes[self.bits / 8] |= u8::from(bit) << (7 - self.bits % 8);
        self.bits += 1;
    }
}

/// The FPGA, and the flash behind it.
#[derive(Default)]
pub struct Chip {
    idcode: u32,
    /// A fault: DONE stays low.
    pub rejects_bitstreams: bool,
    pub configuration: Received,
    pub flash: Flash,
    done: bool,
    state: State,
    instruction: u32,
    shifting: u32,
}

impl Chip {
    /// One cycle of TCK. Returns TDO.
    fn clock(&mut self, tms: bool, tdi: bool) -> bool {
        use {Register::*, State::*};
        let mut tdo = self.shifting & 1 == 1;
        match (self.state, self.instruction) {
            (Reset, _) => self.instruction = IDCODE,
            (Capture(Instruction), _) => {
                self.shifting = STATUS | if self.done { STATUS_DONE } else { 0 }
            }
            (Shift(Instruction), _) => self.shifting = self.shifting >> 1 | u32::from(tdi) << 5,
            (Update(Instruction), _) => self.obey(self.shifting),
            (Capture(Data), IDCODE) => self.shifting = self.idcode,
            (Shift(Data), IDCODE) => self.shifting = self.shifting >> 1 | u32::from(tdi) << 31,
            (Shift(Data), CFG_IN) => self.configuration.push(tdi),
            (Shift(Data), USER1) if self.done => tdo = self.flash.clock(tdi),
            (Update(Data), USER1) => self.flash.deselect(),
            _ => {}
        }
        self.state = self.state.next(tms);
        tdo
    }

    fn obey(&mut self, instruction: u32) {
        self.instruction = instruction;
        match instruction {
            JPROGRAM => (self.done, self.configuration) = (false, Received::default()),
            JSTART => self.done = self.configuration.bits > 0 && !self.rejects_bitstreams,
            _ => {}
        }
    }
}

/// A [`Chip`] that openFPGALoader can reach, until the tests end.
pub struct JtagPort {
    port: u16,
    chip: Arc<Mutex<Chip>>,
}

impl JtagPort {
    pub fn with_idcode(idcode: u32) -> JtagPort {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let port = listener.local_addr().unwrap().port();
        let chip = Arc::new(Mutex::new(Chip {
            idcode,
            ..Chip::default()
        }));
        let served = Arc::clone(&chip);
        thread::spawn(move || {
            for mut client in listener.incoming().flatten() {
                while answer(&mut client, &served).is_ok() {}
            }
        });
        JtagPort { port, chip }
    }

    /// What makes openFPGALoader use this port.
    pub fn loader_arguments(&self) -> [String; 6] {
        [
            "-c",
            "xvc-client",
            "--ip",
            "127.0.0.1",
            "--port",
            &self.port.to_string(),
        ]
        .map(String::from)
    }

    pub fn chip(&self) -> MutexGuard<'_, Chip> {
        self.chip.lock().unwrap()
    }
}

/// Answers one of `getinfo:`, `settck:` and `shift:`.
fn answer(client: &mut TcpStream, chip: &Mutex<Chip>) -> io::Result<()> {
    let mut read = |count: usize| {
        // The client holds back each command's second half until its first is acknowledged.
        #[cfg(target_os = "linux")]
        socket2::SockRef::from(&*client).set_tcp_quickack(true)?;
        let mut bytes = vec![0; count];
        client.read_exact(&mut bytes).and(Ok(bytes))
    };
    let reply = match &read(6)?[..] {
        b"getinf" => read(2).and(Ok(b"xvcServer_v1.0:32000\n".to_vec()))?,
        b"settck" => read(5)?[1..].to_vec(),
        b"shift:" => {
            let bits = u32::from_le_bytes(read(4)?.try_into().unwrap()) as usize;
            let (tms, tdi) = (read(bits.div_ceil(8))?, read(bits.div_ceil(8))?);
            let mut tdo = vec![0; tms.len()];
            let mut chip = chip.lock().unwrap();
            for (byte, bit) in (0..bits).map(|index| (index / 8, index % 8)) {
                let out = chip.clock(tms[byte] >> bit & 1 == 1, tdi[byte] >> bit & 1 == 1);
                tdo[byte] |= u8::from(out) << bit;
            }
            tdo
        }
        other => panic!("not an XVC command: {other:?}"),
    };
    client.write_all(&reply)
}
