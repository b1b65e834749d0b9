/** The tour's text. Between dollars stands a configuration, as the rule language prints it. */
export interface Step {
  title: string;
  /** Where the paper has it. */
  section: string;
  example: string;
  view: string;
  query?: number;
  text: string;
  task: string;
}

export const steps: Step[] = [
  {
    title: "Two machines, one behaviour",
    section: "Example 1",
    example: "example-1",
    view: "unfolding",
    text:
      "A rule rewrites the control state and the top of the stack, and chance picks the result. Two configurations are " +
      "bisimilar if each answers every move of the other, with the same probability for each class. The picture gives " +
      "each class a letter: $p X Z$ and $r X$ share theirs, though their stacks grow differently.",
    task: "Drag the slider to 0, then up again, and watch the classes split.",
  },
  {
    title: "The grid",
    section: "Section 4.1",
    example: "two-units",
    view: "grid",
    text:
      "With one stack symbol the stack is a counter, and all pairs of counter values form a grid. Far from the origin, " +
      "bisimilar pairs lie only in a few straight belts, or in a background that repeats. That is why a finite piece " +
      "of the grid decides all of it.",
    task: "Go to a point far along the belt, then to its neighbour.",
  },
  {
    title: "Probabilities become actions",
    section: "Section 3",
    example: "reduction",
    view: "reduced",
    text:
      "The reduction removes chance. One step becomes three: choose a distribution, then a subset of its targets with a " +
      "weight that it reaches, then one element. Bisimilarity survives, so what is decidable for ordinary pushdown " +
      "automata is decidable here. The price is a symbol for every subset.",
    task: "Add a target to the rule for $Y$, mend the weights, and count the rules again.",
  },
  {
    title: "The game",
    section: "Section 3",
    example: "dice",
    view: "game",
    query: 1,
    text:
      "The same three steps are a round of a game. Attacker moves on either side, and Defender must answer on the other. " +
      "Attacker can win within n rounds exactly when the two sides differ within n steps. These two dice have the same " +
      "odds in the end, but not on the way.",
    task: "Win as Attacker, with a hint if you like. Then choose the first query, and try again.",
  },
  {
    title: "Forcing a return",
    section: "Section 4.2",
    example: "after-a-return",
    view: "forcing",
    text:
      "In a visibly pushdown automaton the action tells whether the stack grows or shrinks, so two stacks move in step. " +
      "A call can then be summed up once and for all: Attacker wins inside it, or forces a return into one of some " +
      "pairs of states. The table lists these summaries.",
    task: "Find the row for $p F$ and $p G$. Then make the bit fair, and see what Attacker loses.",
  },
  {
    title: "Gates made of chance",
    section: "Section 5",
    example: "gadgets",
    view: "unfolding",
    text:
      "Read “bisimilar” as “true”. One fair coin on each side then computes the AND of two pairs, and two coins in a row " +
      "compute their OR. Both lower bounds are built from these gadgets, with no nondeterminism at all.",
    task: "Change the action d to c, so that both inputs are true, and compare the two queries.",
  },
  {
    title: "One counter is PSPACE-hard",
    section: "Section 5.1",
    example: "afa-period-30",
    view: "afa",
    text:
      "An alternating automaton over one letter is a circuit of such gates, run once for each letter. Count the letters " +
      "down on the stack, and the lengths that it accepts become gaps in the grid's diagonal. A few small cycles already " +
      "make a long period.",
    task: "Let the automaton accept in b1 rather than b0, and see where the gaps move.",
  },
  {
    title: "Visibly pushdown is EXPTIME-hard",
    section: "Section 5.2",
    example: "game-player-1",
    view: "pushdown-game",
    text:
      "In a pushdown game, one player's choices are AND gates and the other's are OR gates. Two copies of the game are " +
      "then bisimilar exactly when Player 0 can play on for ever, so deciding bisimilarity solves the game.",
    task: "Start from 99 symbols in place of 100. Who wins now?",
  },
];
