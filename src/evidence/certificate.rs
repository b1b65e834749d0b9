//! The file that `check --certificate` writes and `verify` reads.

use serde::{Deserialize, Serialize};

use super::Proof;
use super::formula::Formula;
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

    pub fn read(text: &str) -> Result<Self, String> {
        let text = text.trim_start_matches('\u{feff}');
        let header: Header =
            serde_json::from_str(text).map_err(|error| format!("this is not a certificate: {error}"))?;
        if header.format != FORMAT {
            return Err(format!("this is not a certificate: its format is not \"{FORMAT}\""));
        }
        if header.version != u64::from(VERSION) {
            return Err(format!(
                "the certificate has version {}, and this program reads version {VERSION}",
                header.version
            ));
        }
        serde_json::from_str(text).map_err(|error| format!("the certificate is damaged: {error}"))
    }
}
