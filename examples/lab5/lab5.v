// A start on the slot machine lab. So far SW0 starts the left reel, and nothing stops it.
module lab5 (
    input        clk,      // 100 MHz
    input        reset_n,
    input  [3:0] usr_sw,   // up is 1
    output [3:0] usr_led,
    output       LCD_RS,
    output       LCD_RW,
    output       LCD_E,
    output [3:0] LCD_D
);
    localparam WAITING = 0, SPINNING = 1;
    reg state = WAITING;
    reg [26:0] timer = 0;
    reg [3:0] left = 1;
    wire [3:0] next_left = left == 9 ? 1 : left + 1;

    always @(posedge clk)
        if (!reset_n) begin
            state <= WAITING;
            timer <= 0;
            left <= 1;
        end else if (state == WAITING) begin
            if (!usr_sw[0]) state <= SPINNING;
        end else if (timer == 99_999_999) begin
            timer <= 0;
            left <= next_left;
            $display("the left reel is at %0d", next_left);
        end else begin
            timer <= timer + 1;
        end

    assign usr_led = left;

    // A digit's character is 0x30 more than its value.
    wire [127:0] row_A = {"     |", 4'h3, next_left, "|8|2|    "};
    wire [127:0] row_B = {"     |", 4'h3, left, "|9|1|    "};

    LCD_module lcd (
        .clk(clk), .reset(!reset_n), .row_A(row_A), .row_B(row_B),
        .LCD_E(LCD_E), .LCD_RS(LCD_RS), .LCD_RW(LCD_RW), .LCD_D(LCD_D)
    );
endmodule
