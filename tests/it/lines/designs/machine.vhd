library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
-- Two processes around a state machine, with integers.
entity machine is port (clk : in std_logic; lcd_e, lcd_rs : out std_logic; lcd_data : out std_logic_vector(7 downto 0));
end;
architecture rtl of machine is
    type phase is (power, set, pulse, hold, advance, done);
    constant text : string(1 to 12) := "State engine";
    constant power_wait : integer := 5_000_000;
    signal state, coming : phase := power;
    signal timer : integer range 0 to 8000000 := 0;
    signal index : integer range 0 to 31 := 0;
    signal code : std_logic_vector(7 downto 0);
    signal letter : std_logic_vector(7 downto 0);
    signal is_text : std_logic;
    signal is_last : std_logic;
begin
    is_last <= '1' when index = 15 else '0';
    letter <= std_logic_vector(to_unsigned(character'pos(text(index - 3)), 8)) when index > 3 and index < 16 else x"20";

    process (state, timer, is_last) begin
        coming <= state;
        case state is
            when power => if timer = power_wait then coming <= set; end if;
            when set => if timer = 20 then coming <= pulse; end if;
            when pulse => if timer = 100 then coming <= hold; end if;
            when hold => if timer = 320000 then coming <= advance; end if;
            when advance => if is_last = '1' then coming <= done; else coming <= set; end if;
            when done => null;
        end case;
    end process;

    process (index, letter) begin
        is_text <= '1';
        code <= letter;
        if index < 4 then is_text <= '0'; end if;
        if index = 0 then code <= x"38"; end if;
        if index = 1 then code <= x"0C"; end if;
        if index = 2 then code <= x"01"; end if;
        if index = 3 then code <= x"06"; end if;
    end process;

    process (clk) begin
        if rising_edge(clk) then
            state <= coming;
            if state = coming and state /= done then timer <= timer + 1; else timer <= 0; end if;
            if state = advance then index <= index + 1; end if;
            lcd_rs <= is_text;
            lcd_data <= code;
        end if;
    end process;
    lcd_e <= '1' when state = pulse else '0';
end;
