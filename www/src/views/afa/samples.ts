/** Alternating automata to start from. The first is shown until the reader types. */
export const samples: Record<string, string> = {
  "Period 6": `# One letter, then an even length
# that is also a multiple of 3.
start q
accept a0 b0
q = a0 & b0
a0 = a1
a1 = a0
b0 = b1
b1 = b2
b2 = b0
`,
  "Period 30": `# The lengths that none of 2, 3
# and 5 divides.
start q
accept t a1 b1 b2 c1 c2 c3 c4
q = a1 & t
t = b2 & c2
a0 = a1
a1 = a0
b0 = b1
b1 = b2
b2 = b0
c0 = c1
c1 = c2
c2 = c3
c3 = c4
c4 = c0
`,
  Empty: `# No length is both even and odd.
start q
accept even
q = even & odd
even = odd
odd = even
`,
};
