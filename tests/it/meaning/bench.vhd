library ieee; use ieee.std_logic_1164.all, std.textio.all;
entity bench is end;
architecture r of bench is
  signal clk : std_logic := '0';
  signal y : std_logic_vector(31 downto 0);
begin
  top : entity work.top port map (clk => clk, y => y);
  process
    variable text : line;
  begin
    for cycle in 1 to CYCLES loop
      wait for 2 ns; write(text, "y " & to_string(y)); writeline(output, text);
      wait for 3 ns; clk <= '1';
      wait for 5 ns; clk <= '0';
    end loop;
    wait;
  end process;
end;
