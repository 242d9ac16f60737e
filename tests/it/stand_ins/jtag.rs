//! The JTAG port of an Artix-7, a GW1NR-9 or a Cyclone IV, served on loopback as a Xilinx Virtual Cable.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

use super::flash::Flash;

pub const IDCODE_35T: u32 = 0x0362_D093;
pub const IDCODE_100T: u32 = 0x1363_1093;
pub const IDCODE_GOWIN: u32 = 0x1100_481B;
pub const IDCODE_CYCLONE: u32 = 0x020F_70DD;

const USER1: u32 = 0x02;
const CFG_IN: u32 = 0x05;
const IDCODE: u32 = 0x09;
const JPROGRAM: u32 = 0x0B;
const JSTART: u32 = 0x0C;
/// What the instruction register captures: INIT high, and the fixed `01`.
const STATUS: u32 = 0x11;
const STATUS_DONE: u32 = 0x20;

mod gowin {
    pub const IDCODE: u32 = 0x11;
    pub const USERCODE: u32 = 0x13;
    pub const ENABLE: u32 = 0x15;
    pub const WRITE: u32 = 0x17;
    pub const DISABLE: u32 = 0x3A;
    pub const STATUS: u32 = 0x41;
    pub const STATUS_ERASED_AND_DONE: u32 = 1 << 5 | 1 << 13;
    pub const STATUS_ENABLED: u32 = 1 << 7;
    /// A bitstream sets the user code, which is its checksum, this many bytes before its end.
    pub const USERCODE_FROM_END: usize = 26;
}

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
    /// A fault: DONE stays low, and a Gowin's checksum wrong.
    pub rejects_bitstreams: bool,
    pub configuration: Received,
    pub flash: Flash,
    done: bool,
    is_configurable: bool,
    state: State,
    instruction: u32,
    shifting: u32,
}

impl Chip {
    /// One cycle of TCK. Returns TDO.
    fn clock(&mut self, tms: bool, tdi: bool) -> bool {
        use {Register::*, State::*};
        let mut tdo = self.shifting & 1 == 1;
        let (instruction_bits, read_idcode, configure) = match self.idcode << 4 {
            id if id == IDCODE_GOWIN << 4 => (8, gowin::IDCODE, gowin::WRITE),
            id if id == IDCODE_CYCLONE << 4 => (10, 0x006, 0x002),
            _ => (6, IDCODE, CFG_IN),
        };
        let is_xilinx = read_idcode == IDCODE;
        let shifted = |bits: u32| self.shifting >> 1 | u32::from(tdi) << (bits - 1);
        match (self.state, self.instruction) {
            (Reset, _) => self.instruction = read_idcode,
            (Capture(Instruction), _) => {
                self.shifting = STATUS | if self.done { STATUS_DONE } else { 0 }
            }
            (Shift(Instruction), _) => self.shifting = shifted(instruction_bits),
            (Update(Instruction), _) if is_xilinx => self.obey(self.shifting),
            (Update(Instruction), _) => self.obey_as_gowin(self.shifting),
            (Capture(Data), code) if code == read_idcode => self.shifting = self.idcode,
            (Capture(Data), code) if !is_xilinx => self.shifting = self.gowin_register(code),
            (Shift(Data), code) if code == configure => self.configuration.push(tdi),
            (Shift(Data), USER1) if self.done => tdo = self.flash.clock(tdi),
            (Shift(Data), code) if code == read_idcode || !is_xilinx => self.shifting = shifted(32),
            (Update(Data), USER1) => self.flash.deselect(),
            _ => {}
        }
        self.state = self.state.next(tms);
        tdo
    }

    fn obey_as_gowin(&mut self, instruction: u32) {
        self.instruction = instruction;
        match instruction {
            gowin::ENABLE | gowin::DISABLE => self.is_configurable = instruction == gowin::ENABLE,
            gowin::WRITE => self.configuration = Received::default(),
            _ => {}
        }
    }

    fn gowin_register(&self, instruction: u32) -> u32 {
        let bytes = &self.configuration.bytes;
        match instruction {
            gowin::STATUS if self.is_configurable => {
                gowin::STATUS_ERASED_AND_DONE | gowin::STATUS_ENABLED
            }
            gowin::STATUS if self.rejects_bitstreams && !bytes.is_empty() => 0,
            gowin::STATUS => gowin::STATUS_ERASED_AND_DONE,
            gowin::USERCODE if !self.rejects_bitstreams => {
                let code = &bytes[bytes.len() - gowin::USERCODE_FROM_END..][..4];
                u32::from_be_bytes(code.try_into().unwrap())
            }
            _ => 0,
        }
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
        // openFPGALoader 0.13 ends a longer packet 65,536 bits too soon.
        b"getinf" => read(2).and(Ok(b"xvcServer_v1.0:16000\n".to_vec()))?,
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
