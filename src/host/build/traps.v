// The constructs that the open tools get wrong.

module memories (input clk, input [1:0] btn, output [3:0] led, inout [2:0] bus);
    reg [6:0] n = 0;
    always @(posedge clk) n <= n + 1;

    reg [3:0] text [0:31];
    reg [2:0] deep [0:63];
    reg narrow [0:63];
    integer i;
    initial begin
        for (i = 0; i < 32; i = i + 1) text[i] = i + 1;
        for (i = 0; i < 64; i = i + 1) {deep[i], narrow[i]} = i * 5;
    end
    always @(posedge clk) if (btn[0]) begin
        text[n[6:2]] <= n[3:0];
        deep[n[6:1]] <= n[2:0];
        narrow[n[5:0]] <= btn[1];
    end

    assign bus = n[6] ? deep[n[5:0]] : 3'bz;
    assign led = text[n[4:0]] ^ {bus, narrow[n[5:0]]};
endmodule

module registers (input clk, input [1:0] btn, output [3:0] led, inout [2:0] bus);
    reg [5:0] n = 0;
    always @(posedge clk) n <= n + 1;

    reg [11:0] ring = 12'h02D;
    reg [7:0] line = 0;
    always @(posedge clk) ring <= {ring[10:0], ring[11] | btn[0]};
    always @(posedge clk) if (btn[0]) line <= {line[6:0], btn[1]};

    reg [1:0] divided = 0;
    always @(posedge n[5] or posedge btn[0]) if (btn[0]) divided <= 1; else divided <= divided + 1;

    reg [3:0] falling = 0;
    always @(negedge clk) falling <= n[3:0];

    reg [1:0] late [0:7];
    integer i;
    initial for (i = 0; i < 8; i = i + 1) late[i] = 0;
    always @(negedge clk) if (btn[1]) late[n[2:0]] <= n[4:3];

    assign led = falling ^ {divided, late[n[5:3]]} ^ {bus[2:1], ring[11] ^ bus[0], line[7]};
endmodule

// A wide memory with one port. The flip-flops that read it share its slices, on the other edge.
module falling_ram (input clk, input [1:0] btn, output [3:0] led, inout [2:0] bus);
    reg [5:0] n = 0;
    always @(posedge clk) n <= n + 1;
    reg [3:0] falling = 0;
    reg [3:0] late [0:63];
    integer i;
    initial for (i = 0; i <= 63; i = i + 1) late[i] = 0;
    always @(posedge clk) if (btn[1]) late[n] <= {btn[0], bus};
    always @(negedge clk) falling <= late[n];
    assign led = falling;
endmodule

// Block RAMs of three widths and modes. The second's output starts and resets at other values than 0.
module block_rams (input clk, input [1:0] btn, output [3:0] led, inout [2:0] bus);
    reg [15:0] n = 1;
    always @(posedge clk) n <= {n[14:0], n[15] ^ n[13] ^ bus[0]};
    (* ram_style = "block" *) reg [15:0] wide [0:15];
    (* ram_style = "block" *) reg [3:0] fixed [0:31];
    (* ram_style = "block" *) reg [1:0] narrow [0:15];
    integer i;
    initial for (i = 0; i < 16; i = i + 1) {wide[i], narrow[i]} = 77 * i + 7;
    initial for (i = 0; i < 32; i = i + 1) fixed[i] = i * i / 3 + 1;
    reg [15:0] old = 0;
    reg [3:0] looked_up = 5;
    reg [1:0] newest = 0;
    always @(posedge clk) begin
        if (btn[0]) wide[n[7:4]] <= n;
        old <= wide[n[3:0]];
        if (btn[1]) looked_up <= 3; else looked_up <= fixed[n[4:0]];
        if (bus[1]) narrow[n[3:0]] <= n[9:8];
        newest <= bus[1] ? n[9:8] : narrow[n[3:0]];
    end
    assign led = looked_up ^ {newest, ^old[15:8], ^old[7:0]};
endmodule

// A whole block RAM as Xilinx's cell, in its widest mode.
module whole_block_ram (input clk, input [1:0] btn, output [3:0] led, inout [2:0] bus);
    reg [8:0] n = 0;
    always @(posedge clk) n <= n + 1;
    wire [31:0] low, high;
    wire [3:0] parity;
    RAMB36E1 #(.RAM_MODE("SDP"), .READ_WIDTH_A(72), .WRITE_WIDTH_B(72), .INIT_00(256'hB5_0000_00C6), .INITP_00(256'h2)) ram (
        .CLKARDCLK(clk), .ENARDEN(1'b1), .RSTRAMARSTRAM(1'b0), .ADDRARDADDR({1'b1, n, 6'd0}),
        .CLKBWRCLK(clk), .ENBWREN(btn[0]), .WEBWE({bus, 4'b1011, btn[1]}), .ADDRBWRADDR({1'b1, ~n, 6'd0}),
        .DIADI({4{n[7:0]}}), .DIBDI({4{n[8:1]}}), .DIPADIP(n[3:0]), .DOADO(low), .DOBDO(high), .DOPADOP(parity)
    );
    assign led = {^low, ^high, parity[1:0]};
endmodule

// The MMCM has an odd fraction and an open PWRDWN, and the PLL a negative phase.
module hard_blocks (input clk, input [1:0] btn, output [3:0] led, inout [2:0] bus);
    wire [1:0] feedback, made, clocks;
    MMCME2_BASE #(.CLKFBOUT_MULT_F(9.125), .CLKOUT0_DIVIDE_F(36.5), .CLKIN1_PERIOD(10.0)) mmcm (
        .CLKIN1(clk), .CLKFBIN(feedback[0]), .CLKFBOUT(feedback[0]), .CLKOUT0(made[0]), .LOCKED(led[0]), .RST(1'b0)
    );
    PLLE2_BASE #(.CLKFBOUT_MULT(8), .CLKOUT1_DIVIDE(50), .CLKOUT1_PHASE(-90.0), .CLKIN1_PERIOD(10.0)) pll (
        .CLKIN1(clk), .CLKFBIN(feedback[1]), .CLKFBOUT(feedback[1]), .CLKOUT1(made[1]), .RST(btn[0]), .PWRDWN(1'b0)
    );
    BUFG first (.I(made[0]), .O(clocks[0])), second (.I(made[1]), .O(clocks[1]));
    reg [3:0] n = 0;
    reg toggled = 0;
    always @(posedge clocks[0]) n <= n + 1;
    always @(posedge clocks[1]) toggled <= !toggled;
    wire [47:0] product;
    DSP48E1 #(
        .AREG(1), .BREG(2), .CREG(0), .DREG(0), .ADREG(0), .MREG(1), .PREG(0), .ALUMODEREG(0), .CARRYINREG(0), .CARRYINSELREG(0),
        .INMODEREG(0), .OPMODEREG(0), .A_INPUT("DIRECT"), .B_INPUT("DIRECT"), .USE_DPORT("FALSE"), .USE_SIMD("ONE48"),
        .SEL_MASK("MASK"), .AUTORESET_PATDET("NO_RESET")
    ) dsp (
        .CLK(clocks[0]), .A({26'd0, n}), .B({15'd0, bus}), .OPMODE(7'b0000101), .CEA2(1'b1), .CEB1(1'b1), .CEB2(1'b1), .CEM(btn[1]),
        .P(product)
    );
    assign led[3:1] = {toggled, product[4:3]};
endmodule
