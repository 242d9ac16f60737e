// Stand-ins for Xilinx's gates, carry chains and shift registers. Each has its outputs first, and
// then its inputs in the order of the alphabet. `xilinx.rs` writes the LUTs, flip-flops and RAMs.

module INV (output O, input I);
    assign O = !I;
endmodule

module GND (output G);
    assign G = 0;
endmodule

module VCC (output P);
    assign P = 1;
endmodule

module MUXCY (output O, input CI, DI, S);
    assign O = S ? CI : DI;
endmodule

module XORCY (output O, input CI, LI);
    assign O = CI ^ LI;
endmodule

module CARRY4 (output [3:0] CO, O, input CI, CYINIT, input [3:0] DI, S);
    wire c0 = CI || CYINIT, c1 = S[0] ? c0 : DI[0], c2 = S[1] ? c1 : DI[1], c3 = S[2] ? c2 : DI[2];
    assign CO = {S[3] ? c3 : DI[3], c3, c2, c1}, O = S ^ {c3, c2, c1, c0};
endmodule

module LUT6_2 #(parameter [63:0] INIT = 0) (output O5, O6, input I0, I1, I2, I3, I4, I5);
    assign O5 = INIT[{I4, I3, I2, I1, I0}], O6 = INIT[{I5, I4, I3, I2, I1, I0}];
endmodule

module SRL16E #(parameter [15:0] INIT = 0) (output Q, input A0, A1, A2, A3, CE, CLK, D);
    reg [15:0] bits = INIT;
    always @(posedge CLK) if (CE) bits <= {bits[14:0], D};
    assign Q = bits[{A3, A2, A1, A0}];
endmodule

module SRL16 #(parameter [15:0] INIT = 0) (output Q, input A0, A1, A2, A3, CLK, D);
    SRL16E #(INIT) inner (Q, A0, A1, A2, A3, 1'b1, CLK, D);
endmodule
