// The kinds of shape. A shape's style is its kind plus `KINDS` times its layer.

export const [OBSTRUCTION, SUPPLY, PIN, FIXED, WIRE, VIA] = [0, 1, 2, 3, 4, 5];
export const KINDS = 8;
