// Stand-ins for clock and I/O buffers.

module BUFG (output O, input I);
    assign O = I;
endmodule

module IBUFDS (output O, input I, input IB);
    assign O = I;
endmodule

module OBUFDS (output O, output OB, input I);
    assign O = I, OB = !I;
endmodule

// Xilinx's T is Gowin's OEN.
module OBUFT (output O, input I, input T, input OEN);
    assign O = T || OEN ? 1'bz : I;
endmodule

module IOBUF (output O, inout IO, input I, input T, input OEN);
    assign IO = T || OEN ? 1'bz : I, O = IO;
endmodule

module BUFGCE (output O, input CE, input I);
    reg enabled = 0;
    always @(negedge I) enabled <= CE;
    assign O = I && enabled;
endmodule

module BUFGMUX (output O, input I0, input I1, input S);
    assign O = S ? I1 : I0;
endmodule

module global (input in, output out);
    assign out = in;
endmodule

module ALT_INBUF (input i, output o);
    assign o = i;
endmodule

module ALT_IOBUF (input i, input oe, output o, inout io);
    assign io = oe ? i : 1'bz, o = io;
endmodule

module SB_GB (input USER_SIGNAL_TO_GLOBAL_BUFFER, output GLOBAL_BUFFER_OUTPUT);
    assign GLOBAL_BUFFER_OUTPUT = USER_SIGNAL_TO_GLOBAL_BUFFER;
endmodule

module SB_RGBA_DRV (input CURREN, RGBLEDEN, RGB0PWM, RGB1PWM, RGB2PWM, output RGB0, RGB1, RGB2);
    assign {RGB0, RGB1, RGB2} = ~({RGB0PWM, RGB1PWM, RGB2PWM} & {3{CURREN && RGBLEDEN}});
endmodule

module PULLUP (inout O);
    pullup (O);
endmodule

// PIN_TYPE is the enable's mode, the output's and the input's, two bits each.
module SB_IO #(parameter [5:0] PIN_TYPE = 0, parameter [0:0] PULLUP = 0, NEG_TRIGGER = 0) (
    inout PACKAGE_PIN, input LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    output D_IN_0, output reg D_IN_1 = 0, output GLOBAL_BUFFER_OUTPUT
);
    tri1 enable = CLOCK_ENABLE;
    wire in_clock = INPUT_CLK ^ NEG_TRIGGER, out_clock = OUTPUT_CLK ^ NEG_TRIGGER;
    reg last_in = 0, last_out = 0, second_out = 0, last_enable = 0;
    always @(posedge in_clock) if (enable) last_in <= PACKAGE_PIN;
    always @(negedge in_clock) if (enable) D_IN_1 <= PACKAGE_PIN;
    always @(posedge out_clock) if (enable) {last_out, last_enable} <= {D_OUT_0, OUTPUT_ENABLE};
    always @(negedge out_clock) if (enable) second_out <= D_OUT_1;
    wire [3:0] levels = {!last_out, D_OUT_0, last_out, out_clock ? last_out : second_out};
    wire drives = PIN_TYPE[5:4] == 1 || (PIN_TYPE[4] ? last_enable : OUTPUT_ENABLE);
    if (PIN_TYPE[5:4] != 0) assign PACKAGE_PIN = drives ? levels[PIN_TYPE[3:2]] : 1'bz;
    if (PULLUP) pullup (PACKAGE_PIN);
    assign D_IN_0 = PIN_TYPE[0] ? PACKAGE_PIN : last_in, GLOBAL_BUFFER_OUTPUT = PACKAGE_PIN;
    lcdgen_refusal #("LATCH_INPUT_VALUE") latch (PIN_TYPE[1] && LATCH_INPUT_VALUE);
endmodule
