//! Global routing: its four dialects, the router's promises, and the judging of others' routes.

mod checking;
mod commands;
mod reading;
mod recount;
mod routing;

/// One net in each dialect, with the routes that its evaluator wants. Each has just one best routing.
const EXAMPLES: [(&str, &str, &str); 4] = [
    ("course", "grid 3 2\ncapacity 1\nnum net 2\n0 2 0 0 0\n7 1 1 1 1\n", "0 2\n2 0 1 0\n1 0 0 0\n7 0\n"),
    (
        "ece556",
        "grid 4 1\ncapacity 1\nnum net 2\nn0 3\n0 0\n3 0\n2 0\nlone 1\n1 0\n1\n1 0 0 0 2\n",
        "n0\n(0,0)-(2,0)\n(2,0)-(3,0)\n!\nlone\n!\n",
    ),
    (
        "ispd98",
        "grid 1 3\nvertical capacity 1\nhorizontal capacity 0\nnum net 1\nnet0 4 2\n  0 2\n  0 0\n",
        "net0 4\n(0, 2, 1)-(0, 1, 1)\n(0, 1, 1)-(0, 0, 1)\n!\n",
    ),
    (
        "ispd08",
        "grid 1 3 3\nvertical capacity 0 0 2\nhorizontal capacity 2 2 0\nminimum width 1 1 1\nminimum spacing 1 1 1\n\
         via spacing 1 1 1\n-10 100 10 20\nnum net 2\nA 0 2 1\n-1 100 1\n-10 159 3\nB 1 2 1\n-3 101 1\n-4 102 2\n0\n",
        "A 0 2\n(-5,110,1)-(-5,110,3)\n(-5,110,3)-(-5,150,3)\n!\nB 1 0\n!\n",
    ),
];

/// Three nets must cross between the columns, where two fit.
const OVERFULL: &str = "grid 2 2\ncapacity 1\nnum net 3\n0 0 0 1 0\n1 0 1 1 1\n2 0 0 1 0\n";
