// Three modules, on four wires: it counts tenths of a second up to 0.7.
module stopwatch (input clk, output lcd_e, output lcd_rs, output [3:0] lcd_d);
    wire [3:0] tenths;
    wire [7:0] digit;
    wire [63:0] row;
    wire tick;
    assign digit = 8'h30 + tenths;
    assign row = {"Time 0.", digit};
    divider divider (.clk(clk), .pulse(tick));
    counter counter (.clk(clk), .step(tick), .count(tenths));
    writer writer (.clk(clk), .line(row), .e(lcd_e), .rs(lcd_rs), .d(lcd_d));
endmodule

module divider (input clk, output reg pulse = 0);
    reg [23:0] cycles = 0;
    always @(posedge clk) cycles <= cycles >= 24'd9_999_999 ? 0 : cycles + 1;
    always @(posedge clk) pulse <= cycles == 1000;
endmodule

module counter (input clk, input step, output [3:0] count);
    reg [3:0] value = 0;
    always @(posedge clk) if (step && value < 7) value <= value + 1;
    assign count = value;
endmodule

module writer (input clk, input [63:0] line, output reg e = 0, output reg rs = 0, output reg [3:0] d = 0);
    wire [55:0] opening = 56'h33_32_28_0C_01_06_80;
    wire [119:0] bytes;
    reg [18:0] beat = 0;
    reg [3:0] naps = 0;
    reg [4:0] place = 0;
    wire [3:0] nibble;
    wire is_awake;
    assign bytes = {opening, line};
    assign nibble = bytes[119 - 4 * place -: 4];
    assign is_awake = naps == 10;
    always @(posedge clk) beat <= beat == 19'd449_999 ? 0 : beat + 1;
    always @(posedge clk)
        if (beat == 400_000) begin
            if (!is_awake) naps <= naps + 1;
            else place <= place == 29 ? 12 : place + 1;
        end
    always @(posedge clk) begin
        e <= is_awake && beat > 1000 && beat < 1100;
        rs <= place > 13;
        d <= nibble;
    end
endmodule
