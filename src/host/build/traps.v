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
