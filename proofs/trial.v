// Feeds `stream_rules` words and resets, and names each rule that breaks. It gives the broken
// designs their counterexamples, which lie too deep for a bounded search.

module trial;
    parameter CLOCKS_PER_US = 2, MICROSECONDS = 1000;

    reg clk = 0;
    always #1 clk = !clk;
    integer cycle = 0;
    reg [3:0] turn = 0;
    // A reset, once some words have gone.
    wire rst = cycle == 58000 * CLOCKS_PER_US;
    wire [11:0] holds;
    stream_rules #(CLOCKS_PER_US, 4) s (
        clk, rst, 1'b1, turn[0], {1'b0, turn[1], 2'b00, turn}, holds[0], holds[1], holds[2], holds[3],
        holds[4], holds[5], holds[6], holds[7], holds[8], holds[9], holds[10], holds[11]
    );

    reg [11:0] held = ~12'd0;
    always @(posedge clk) begin
        cycle <= cycle + 1;
        turn <= turn + s.ready;
        held <= held & holds;
        if (cycle == MICROSECONDS * CLOCKS_PER_US) begin
            $display("held %b", held);
            $finish;
        end
    end
endmodule
