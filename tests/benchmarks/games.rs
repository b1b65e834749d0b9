//! How the time for the pvPDA of a pushdown game grows with the game's states.

use twinstack::Verdict;

use crate::common::{self, games::Game};
use crate::measure::{self, median, quantile, sized};
use crate::table::{self, count, megabytes, row, time};

const SYMBOLS: usize = 10;
/// Up to here the direct solver is quick enough to confirm each winner.
const SOLVED_STATES: usize = 8;

pub fn run() {
    table::heading("Pushdown games");
    table::start(&["states", "symbols", "median rules", "bisimilar", "unknown", "median", "slowest", "peak memory"]);
    let (games, options) = (sized(11, 3), measure::options(sized(5000.0, 500.0)));
    for &states in sized(&[2, 4, 8, 12, 16, 20, 30][..], &[2, 4]) {
        let (mut rules, mut times, mut verdicts, mut peak) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for seed in 0..games {
            let game = Game::random(seed, states, SYMBOLS);
            let source = twinstack::generate_game(&game.text()).text;
            let run = measure::once(|| common::results(&source, &options).remove(0).verdict);
            if states <= SOLVED_STATES && run.value != Verdict::Unknown {
                assert_eq!(run.value == Verdict::Bisimilar, game.winner() == 0, "{}", game.text());
            }
            rules.push(common::read(&source).ppda.rules().len() as f64);
            times.push(run.milliseconds);
            verdicts.push(run.value);
            peak = peak.max(run.peak_bytes);
        }
        let share = |wanted| format!("{} of {games}", verdicts.iter().filter(|&&verdict| verdict == wanted).count());
        let (rules, middle, slowest) = (count(median(rules) as usize), median(times.clone()), quantile(times, 1.0));
        let (bisimilar, unknown) = (share(Verdict::Bisimilar), share(Verdict::Unknown));
        row!(states, SYMBOLS, rules, bisimilar, unknown, time(middle), time(slowest), megabytes(peak));
    }
}
