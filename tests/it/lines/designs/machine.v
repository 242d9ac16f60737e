// Two processes around a state machine, on eight wires.
module machine (input clk, output reg lcd_e = 0, output reg lcd_rs = 0, output lcd_rw, output reg [7:0] lcd_data = 0);
    localparam POWER = 0, SET = 1, PULSE = 2, HOLD = 3, NEXT = 4, DONE = 5;
    localparam [23:0] POWER_WAIT = 24'd5_000_000;
    localparam [19:0] BYTE_WAIT = 20'd320_000;
    reg [2:0] state = POWER;
    reg [2:0] coming;
    reg [22:0] timer = 0;
    reg [4:0] index = 0;
    reg [7:0] code;
    reg is_text;
    wire [95:0] text = "State engine";
    wire [7:0] letter;
    wire is_last;
    assign lcd_rw = 0;
    assign letter = text[95 - 8 * (index - 4) -: 8];
    assign is_last = index == 15;

    always @* begin
        coming = state;
        case (state)
            POWER: if (timer == POWER_WAIT) coming = SET;
            SET: if (timer == 20) coming = PULSE;
            PULSE: if (timer == 100) coming = HOLD;
            HOLD: if (timer == BYTE_WAIT) coming = NEXT;
            NEXT: coming = is_last ? DONE : SET;
        endcase
    end

    always @* begin
        is_text = 1;
        if (index < 4) is_text = 0;
        case (index)
            0: code = 8'h38;
            1: code = 8'h0C;
            2: code = 8'h01;
            3: code = 8'h06;
            default: code = letter;
        endcase
    end

    always @(posedge clk) state <= coming;
    always @(posedge clk) timer <= state == coming ? timer + 1 : 0;
    always @(posedge clk) if (state == NEXT) index <= index + 1;
    always @(posedge clk) begin
        lcd_e <= state == PULSE;
        lcd_rs <= is_text;
        lcd_data <= code;
    end
endmodule
