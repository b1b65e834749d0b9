//! The file that `check --certificate` writes and `verify` reads.

use std::io::{self, BufReader, Read};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Proof;
use super::formula::Formula;
use crate::budget::Budget;
use crate::model::Vocabulary;

const FORMAT: &str = "twinstack-certificate";
const VERSION: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Certificate {
    format: String,
    version: u32,
    /// What the numbers of states, symbols and actions in the proofs stand for.
    pub names: Vocabulary,
    pub claims: Vec<Claim>,
    pub proofs: Vec<Proof>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Claim {
    /// In the rule language.
    pub left: String,
    pub right: String,
    pub grounds: Grounds,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Grounds {
    /// The two are bisimilar, by the proof with this index.
    Proof(u32),
    /// They are not.
    Formula(Formula),
}

/// Read first, so that a newer version is named as such whatever else has changed in it.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

impl Certificate {
    pub fn new(names: Vocabulary) -> Self {
        Certificate { format: FORMAT.to_owned(), version: VERSION, names, claims: Vec::new(), proofs: Vec::new() }
    }

    /// The grounds that cite `proof`, which is stored once however many claims do.
    pub fn cite(&mut self, proof: &Proof) -> Grounds {
        let index = self.proofs.iter().rposition(|known| known.is(proof)).unwrap_or_else(|| {
            self.proofs.push(proof.clone());
            self.proofs.len() - 1
        });
        Grounds::Proof(index as u32)
    }

    pub fn write(&self) -> Result<String, String> {
        serde_json::to_string(self).map_err(|error| format!("the certificate cannot be written: {error}"))
    }

    pub fn read(text: &str, budget: &Budget) -> Result<Self, String> {
        let text = text.trim_start_matches('\u{feff}');
        let header: Header = parse(text, "this is not a certificate", budget)?;
        if header.format != FORMAT {
            return Err(format!("this is not a certificate: its format is not \"{FORMAT}\""));
        }
        if header.version != u64::from(VERSION) {
            return Err(format!(
                "the certificate has version {}, and this program reads version {VERSION}",
                header.version
            ));
        }
        parse(text, "the certificate is damaged", budget)
    }
}

/// A few bytes of JSON can stand for many in memory, so reading runs under the limits too.
struct Budgeted<'a, 'b> {
    rest: &'a [u8],
    budget: &'a Budget<'b>,
}

impl Read for Budgeted<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.rest.read(buffer)?;
        self.budget.spend(length / 4).map_err(|stop| io::Error::other(stop.to_string()))?;
        Ok(length)
    }
}

fn parse<T: DeserializeOwned>(text: &str, complaint: &str, budget: &Budget) -> Result<T, String> {
    serde_json::from_reader(BufReader::new(Budgeted { rest: text.as_bytes(), budget })).map_err(|error| {
        if error.is_io() {
            format!("{} while the certificate was read", io::Error::from(error))
        } else {
            format!("{complaint}: {error}")
        }
    })
}
