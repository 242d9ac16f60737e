use rust_hdl::prelude::*;

use super::leaf;

/// Picks one of sixteen bytes, byte 0 being the top one, as in a Verilog string.
///
/// A 4:1 multiplexer fills one six-input LUT exactly. Left alone, synthesis trades that for depth
/// and takes a third more, so the stages are marked `keep`.
#[derive(LogicBlock, Default)]
pub(crate) struct ByteSelect {
    pub bytes: Signal<In, Bits<128>>,
    pub index: Signal<In, Bits<4>>,
    pub chosen: Signal<Out, Bits<8>>,
}

impl Logic for ByteSelect {
    fn update(&mut self) {
        let bytes = self.bytes.val();
        let lowest = 8 * (15 - self.index.val().index());
        let set = (0..8).filter(|bit| bytes.get_bit(lowest + bit));
        self.chosen.next = bits(set.map(|bit| 1 << bit).sum());
    }

    fn connect(&mut self) {
        self.chosen.connect();
    }

    fn hdl(&self) -> Verilog {
        let body = "\
function [7:0] one_of_four(input [31:0] four, input [1:0] which);
    one_of_four = which[1] ? (which[0] ? four[7:0] : four[15:8])
                           : (which[0] ? four[23:16] : four[31:24]);
endfunction
(* keep *) wire [31:0] first_stage;
(* keep *) wire [7:0] second_stage;
assign first_stage = {
    one_of_four(bytes[127:96], index[1:0]), one_of_four(bytes[95:64], index[1:0]),
    one_of_four(bytes[63:32], index[1:0]), one_of_four(bytes[31:0], index[1:0])};
assign second_stage = one_of_four(first_stage, index[3:2]);
assign chosen = second_stage;
";
        leaf("byte_select", body)
    }
}
