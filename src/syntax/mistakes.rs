//! What is wrong with the shape of a statement, in the user's terms.

use super::characters::{continues_name, fold};
use super::cursor::Cursor;
use super::parser::{Arrow, Item, Parser, Word};
use super::problems::{Bytes, Parsed, Problem, clipped, error};

impl<'a> Parser<'a> {
    #[cold]
    pub fn bad_head(&self, word: &Word, is_stateless: Option<bool>) -> Box<Problem> {
        let items = &self.items[word.items.clone()];
        let names: Vec<_> = items.iter().take(40).map(|item| &self.cursor.text[item.name.bytes()]).collect();
        let reads = format!("the head reads as `{}`", clipped(&names.join(" ")));
        let wanted = match is_stateless {
            Some(true) => "heads in this file are one stack symbol",
            Some(false) => "heads in this file are a control state and one stack symbol",
            None => "a head is one stack symbol, after a control state if there are any",
        };
        if items.is_empty() {
            let bytes = if word.bytes.is_empty() { word.bytes.start..self.cursor.at } else { word.bytes.clone() };
            return error(bytes, format!("the head is missing: {wanted}"));
        }
        // The names at the end that were probably meant as one.
        let joined =
            |pair: &&[Item]| pair[0].end == pair[1].name.from && !pair.iter().any(|item| item.name.is_quoted());
        let mut first = items.len() - 1 - items.windows(2).rev().take_while(joined).count();
        let has_state = !is_stateless.unwrap_or(names[0].starts_with(char::is_uppercase));
        if first == 0 && has_state {
            first = 1;
        }
        if first + 1 >= items.len() || first > 1 || first == 1 && is_stateless == Some(true) {
            return error(word.bytes.clone(), format!("{reads}, but {wanted}"));
        }
        let bytes = items[first].name.from..word.bytes.end;
        let written = &self.cursor.text[bytes.clone()];
        let (initial, rest) = written.split_at(written.chars().next().map_or(0, char::len_utf8));
        let (lowered, quoted) = (initial.to_owned() + &rest.to_lowercase(), format!("\"{written}\""));
        let mend = format!("write `{}` or `{}` for one name", clipped(&lowered), clipped(&quoted));
        error(word.bytes.clone(), format!("{reads}; {mend}, since each capital starts a name and {wanted}"))
            .with_fix(format!("Write {}", clipped(&quoted)), vec![(bytes, quoted)])
    }

    /// `+` joins targets with weights, `|` those without, and an edge has just one.
    pub fn check_joints(&self, arrow: &Arrow) -> Parsed<()> {
        let Parser { targets, joints, .. } = self;
        let weighted = targets.iter().filter(|target| target.weight.is_some()).count();
        let bars = joints.iter().filter(|joint| joint.0 == '|').count();
        let place = || {
            let start = targets[0].weight.as_ref().map_or(targets[0].word.bytes.start, |weight| weight.1.start);
            start..targets[targets.len() - 1].word.bytes.end
        };
        let all = |sign: &str| joints.iter().map(|joint| (joint.1.clone(), sign.to_owned())).collect();
        if arrow.weight.is_some() && (weighted > 0 || !joints.is_empty()) {
            Err(error(
                place(),
                "an arrow with a weight leads to one target without one: write each edge on its own line",
            ))
        } else if weighted == 0 && bars == joints.len() || weighted == targets.len() && bars == 0 {
            Ok(())
        } else if weighted == targets.len() {
            let message = "`|` means equal shares and takes no weights: join weighted targets with `+`";
            Err(error(place(), message).with_fix("Join with +", all("+")))
        } else if weighted == 0 {
            let message = "weights are missing: give them, use `|` for equal shares, or write two rules for a choice";
            Err(error(place(), message).with_fix("Use equal shares", all("|")))
        } else {
            let bare = targets.iter().find(|target| target.weight.is_none());
            let message =
                "this target's weight is missing: give every target one and join them with `+`, or none and use `|`";
            Err(error(bare.map_or_else(place, |target| target.word.bytes.clone()), message))
        }
    }

    #[cold]
    pub fn bad_arrow(&mut self, start: Cursor, label: Cursor<'a>) -> Box<Problem> {
        let mut point = label;
        point.skip_while(|character| !matches!(character, '>' | '→' | '\n' | ';'));
        if matches!(point.peek(), '\n' | ';') {
            return error(start.at..self.cursor.at, "this arrow has no point: write `-a->`");
        }
        self.cursor = point;
        let dash = |character| matches!(fold(character), '-' | ' ');
        let text = label.text[label.at..point.at].trim_end_matches(dash);
        let bytes = label.at..label.at + text.len();
        let after_comma = text.split_once(',').map(|parts| parts.1.trim());
        if after_comma.is_some_and(|rest| rest.starts_with(dash)) {
            error(bytes, "a weight cannot be negative")
        } else if text.is_empty() || text.contains(['"', '“', '”', ',']) {
            error(start.at..point.next().at, "an arrow holds an action, a weight or both: `-a->`, `-0.3->`, `-a,0.3->`")
        } else {
            let quoted = format!("\"{text}\"");
            let message = format!("write this action in quotes, as `{}`; a weight follows a comma", clipped(&quoted));
            error(bytes, message).with_replacement(&quoted)
        }
    }

    #[cold]
    pub fn missing_target(&self, weight: Option<Bytes>) -> Box<Problem> {
        let mut before = self.cursor.text[..self.cursor.at].trim_end().char_indices();
        match (weight, self.joints.last()) {
            (Some(weight), _) => {
                error(weight, "this weight has no target: the empty word is `eps`, and a number as a name needs quotes")
            }
            (None, Some((joint, bytes))) => error(bytes.clone(), format!("a target is missing after this `{joint}`")),
            (None, None) => error(
                before.next_back().map_or(0, |last| last.0)..self.cursor.at,
                "a target is missing after the arrow; the empty word is `eps`",
            ),
        }
    }

    /// Explains what stands after, or in place of, the target that starts at `from`.
    #[cold]
    pub fn bad_target(&mut self, from: usize) -> Box<Problem> {
        let here = self.cursor.here();
        match self.cursor.peek() {
            '-' if self.cursor.at == from && self.cursor.next().is_at_weight() => {
                error(here, "a weight cannot be negative")
            }
            '-' | '→' | '~' if self.joint_ends_line(from) => {
                let (joint, bytes) = self.joints[self.joints.len() - 1].clone();
                // What follows is a statement of its own.
                self.cursor.at = bytes.end;
                error(bytes.clone(), format!("a target is missing after this `{joint}`"))
                    .with_fix(format!("Remove the {joint}"), vec![(bytes, String::new())])
            }
            '-' if continues_name(self.cursor.next().peek()) && !self.has_arrowhead() => self.unexpected(""),
            '-' | '→' => error(here, "a rule has one arrow: start the next rule on a new line"),
            ',' => error(here, "join targets with `+` or `|`, and put each rule on a line of its own"),
            '*' | '·' | '×' | '⋅' => error(here, "a weight and its target are joined by `:`").with_replacement(":"),
            _ if self.cursor.is_at_weight() => {
                let mut ahead = self.cursor;
                ahead.skip_while(|character| character.is_ascii_digit());
                if ahead.at > here.start && !matches!(ahead.peek(), '.' | '/' | '%' | ':' | ',') {
                    return self.unexpected("");
                }
                let edits = vec![(here.start..here.start, "+ ".to_owned())];
                error(here, "a weight comes before its target, and `+` joins the targets").with_fix("Add a +", edits)
            }
            _ => self.unexpected("a name, `+`, `|` or the end of the line"),
        }
    }

    fn joint_ends_line(&self, next_target: usize) -> bool {
        self.joints.last().is_some_and(|(_, bytes)| {
            let mut after = Cursor { at: bytes.end, ..self.cursor };
            after.skip_spaces();
            after.at < next_target
        })
    }

    fn has_arrowhead(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.skip_while(|character| !matches!(character, '>' | '→' | '\n' | ';'));
        matches!(ahead.peek(), '>' | '→')
    }

    /// Explains a character that has no place here.
    #[cold]
    pub fn unexpected(&self, expected: &str) -> Box<Problem> {
        let (mut ahead, here) = (self.cursor, self.cursor.here());
        let message = match ahead.peek() {
            '0'..='9' => {
                ahead.skip_while(|character| continues_name(character) && !character.is_uppercase());
                let quoted = format!("\"{}\"", &ahead.text[here.start..ahead.at]);
                let message = format!("a name that starts with a digit needs quotes: write `{}`", clipped(&quoted));
                return error(here.start..ahead.at, message).with_replacement(&quoted);
            }
            '-' => "a name with a hyphen needs double quotes, or write `_`".to_owned(),
            '=' | '⇒' | '⟹' | '>' => "an arrow is written `-a->` or `->`".to_owned(),
            '\'' => "a prime follows its name directly, and names are quoted with `\"`".to_owned(),
            '^' => "a power follows a stack symbol, as in `X^3`".to_owned(),
            '\\' | '{' | '}' => "LaTeX is not read: write `X_1`, `-a->`, `eps` and `1/2`".to_owned(),
            '(' | ')' => "brackets are not used: write a configuration as `p X Y`, or quote the name".to_owned(),
            '%' => "a comment starts with `#` or `//`".to_owned(),
            '\u{fffd}' => "a character was lost when this text was saved: type it again, and save as UTF-8".to_owned(),
            '?' => "`?` has no meaning here: quote the name, or save as UTF-8 if it was another character".to_owned(),
            '\u{1b}' => "this is a terminal's colour code: save the text without colours".to_owned(),
            other if other.is_control() => format!("the control character U+{:04X} has no meaning here", other as u32),
            other => format!("expected {expected}, not `{other}`; double quotes make any text a name"),
        };
        error(here, message)
    }
}
