//! Characters mean what they look like.

/// What every character without width folds to.
pub const INVISIBLE: char = '\u{200b}';

/// The plain character that this one looks like. Every line ending gives `\n`, and every arrow `→`.
#[inline]
pub fn fold(character: char) -> char {
    match character {
        ' '..='~' | '\n' => character,
        _ => fold_rare(character),
    }
}

fn fold_rare(character: char) -> char {
    let after = |first: char| character as u32 - first as u32;
    match character {
        // Slides end a line within a paragraph by a vertical tab, and DOS ends a file by Ctrl-Z.
        '\r' | '\u{b}' | '\u{c}' | '\u{1a}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{fe0e}' | '\u{fe0f}' | '\u{feff}' => {
            INVISIBLE
        }
        '\u{2010}'..='\u{2015}' | '−' | '─' | '⎯' => '-',
        // The last is what Word makes of `-->`.
        '→' | '⟶' | '↪' | '➔' | '➝' | '➞' | '➡' | '⭢' | '\u{f0e0}' => '→',
        '∼' | '˜' | '⁓' => '~',
        '′' | '’' | '‘' | '´' | 'ʹ' | 'ʼ' => '\'',
        '“' | '”' | '„' | '‟' => '"',
        '⁄' | '∕' => '/',
        '∣' | '│' => '|',
        '∶' => ':',
        'ˆ' => '^',
        'ϵ' | 'ɛ' | '𝜀' | '𝜖' => 'ε',
        '⟂' => '⊥',
        'ℎ' => 'h',
        '₀'..='₉' => char::from(b'0' + after('₀') as u8),
        '！'..='～' => char::from(b'!' + after('！') as u8),
        // The alphabets of equation editors, each from A to Z and then from a to z.
        '𝐀'..='𝚣' => match (after('𝐀') % 52) as u8 {
            capital @ ..26 => char::from(b'A' + capital),
            small => char::from(b'a' + small - 26),
        },
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

pub fn superscript_digit(character: char) -> Option<char> {
    let digit = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|other| other == character)?;
    Some(char::from(b'0' + digit as u8))
}

pub fn vulgar_fraction(character: char) -> Option<(u64, u64)> {
    #[rustfmt::skip]
    const FRACTIONS: [(char, u8, u8); 18] = [
        ('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅕', 1, 5), ('⅖', 2, 5), ('⅗', 3, 5), ('⅘', 4, 5),
        ('⅙', 1, 6), ('⅚', 5, 6), ('⅐', 1, 7), ('⅛', 1, 8), ('⅜', 3, 8), ('⅝', 5, 8), ('⅞', 7, 8), ('⅑', 1, 9), ('⅒', 1, 10),
    ];
    FRACTIONS.iter().find(|entry| entry.0 == character).map(|entry| (entry.1.into(), entry.2.into()))
}

/// Of a folded character.
#[inline]
pub fn starts_name(character: char) -> bool {
    character == '_' || character.is_alphabetic() && character != 'ε'
}

/// Of a folded character, capitals included.
pub fn continues_name(character: char) -> bool {
    starts_name(character) || matches!(character, '0'..='9' | '\'' | '″' | '‴' | '\u{300}'..='\u{36f}' | INVISIBLE)
}

/// The name that an unquoted text stands for.
pub fn spell_bare(text: &str) -> String {
    let mut name = String::new();
    for character in text.chars().map(fold) {
        match character {
            INVISIBLE => {}
            '″' => name.push_str("''"),
            '‴' => name.push_str("'''"),
            _ => name.push(character),
        }
    }
    name
}

/// The name that the text between quotes stands for. Only what editors change unasked is changed back.
pub fn spell_quoted(text: &str) -> String {
    let plain = |character| match fold(character) {
        INVISIBLE => None,
        folded @ (' ' | '\'') => Some(folded),
        _ => Some(character),
    };
    text.chars().filter_map(plain).collect()
}
