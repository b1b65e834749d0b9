//! Files, as text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use twinstack::Diagnostic;
use twinstack::syntax::{self, AutFile, limits};

use super::Failure;

#[derive(Clone)]
pub struct Input {
    pub name: String,
    pub text: String,
}

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

impl Input {
    pub fn read(path: &Path) -> Result<Input, Failure> {
        let name = if is_standard(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let refused = |cause: &dyn std::fmt::Display| Failure::from(format!("cannot read {name}: {cause}"));
        let check_size = |size: u64| {
            limits::check_size(size.try_into().unwrap_or(usize::MAX)).map_err(|refusal| refused(&refusal.message))
        };
        let (source, size): (Box<dyn Read>, u64) = if is_standard(path) {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path).map_err(|error| refused(&error))?;
            let size = file.metadata().map_or(0, |metadata| metadata.len());
            (Box::new(file), size)
        };
        check_size(size)?;
        let mut bytes = Vec::with_capacity(size as usize);
        source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| refused(&error))?;
        check_size(bytes.len() as u64)?;
        Ok(Input { name, text: syntax::decode_owned(bytes) })
    }

    /// A rule file as it is, or the import of one or two `.aut` files.
    pub fn rules(path: &Path, right: Option<&Path>) -> Result<Input, Failure> {
        let input = Input::read(path)?;
        if input.is_aut() {
            input.imported(right)
        } else if right.is_some() {
            Err(format!("two files are compared only if both are .aut files, and {} is not", input.name).into())
        } else {
            Ok(input)
        }
    }

    pub fn imported(self, right: Option<&Path>) -> Result<Input, Failure> {
        let inputs = [Some(self), right.map(Input::read).transpose()?].into_iter().flatten();
        let files: Vec<_> = inputs.map(|Input { name, text }| AutFile { name, text }).collect();
        let import = syntax::import_aut(&files);
        if import.diagnostics.iter().any(Diagnostic::is_error) {
            let inputs = files.into_iter().map(|AutFile { name, text }| Input { name, text }).collect();
            return Err(Failure { diagnostics: import.diagnostics, inputs });
        }
        Ok(Input { name: "<import>".to_owned(), text: import.text })
    }

    fn is_aut(&self) -> bool {
        Path::new(&self.name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("aut"))
            || syntax::looks_like_aut(&self.text)
    }
}
