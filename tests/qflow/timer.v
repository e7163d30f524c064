// A timer that reloads itself. It has buses, flip-flops whose set is tied off, and constant outputs.
module timer (
    input clk,
    input reset,
    input load,
    input [5:0] period,
    output reg [5:0] count,
    output reg tick,
    output [1:0] version
);
  reg [5:0] reload;
  assign version = 2'b10;

  always @(posedge clk or posedge reset)
    if (reset) begin
      reload <= 6'd9;
      count <= 0;
      tick <= 0;
    end else begin
      if (load) reload <= period;
      count <= count == 0 ? reload : count - 1;
      tick <= count == 0;
    end
endmodule
