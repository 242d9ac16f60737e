library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
-- With vectors, on four wires: it counts tenths of a second up to 0.7.
entity stopwatch is port (clk : in std_logic; lcd_e, lcd_rs : out std_logic; lcd_d : out std_logic_vector(3 downto 0));
end;
architecture rtl of stopwatch is
    constant tenth : natural := 9_999_999;
    signal cycles : unsigned(23 downto 0) := (others => '0');
    signal beat : unsigned(18 downto 0) := (others => '0');
    signal naps : unsigned(3 downto 0) := (others => '0');
    signal place : unsigned(4 downto 0) := (others => '0');
    signal tenths : unsigned(3 downto 0) := (others => '0');
    signal bytes : unsigned(119 downto 0);
    signal moved : unsigned(119 downto 0);
    signal tick : std_logic;
    signal is_awake : std_logic;
    signal is_due : std_logic;
begin
    bytes <= x"3332280C01068054696D6520302E3" & resize(tenths, 4);
    moved <= shift_left(bytes, 4 * to_integer(place));
    is_awake <= '1' when naps = 10 else '0';
    is_due <= '1' when beat = 400000 else '0';
    tick <= '1' when cycles = tenth else '0';

    process (clk) begin
        if rising_edge(clk) then
            if tick = '1' then cycles <= (others => '0'); else cycles <= cycles + 1; end if;
            if tick = '1' and tenths < 7 then tenths <= tenths + 1; end if;
            if beat = 449999 then beat <= (others => '0'); else beat <= beat + 1; end if;
            if is_due = '1' and is_awake = '0' then naps <= naps + 1; end if;
            if is_due = '1' and is_awake = '1' then
                if place = 29 then place <= to_unsigned(12, place'length); else place <= place + 1; end if;
            end if;
            lcd_d <= std_logic_vector(moved(119 downto 116));
        end if;
    end process;
    lcd_e <= '1' when is_awake = '1' and beat > 1000 and beat < 1100 else '0';
    lcd_rs <= '1' when place > 13 else '0';
end;
