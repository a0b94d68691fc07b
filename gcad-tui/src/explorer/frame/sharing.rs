//! Taking a solution out of the explorer: as a file, as text, or as a command that makes it again.

use super::Explorer;
use crate::explorer::screen::Outcome;

impl Explorer {
    pub(super) fn export(&mut self, _text: &str) -> Outcome {
        Ok(())
    }
    pub(super) fn export_stem(&self) -> String {
        String::new()
    }
    pub(super) fn export_names(&self, _text: &str) -> Vec<String> {
        Vec::new()
    }
    pub(super) fn copy_plan(&mut self) -> Outcome {
        Ok(())
    }
    pub(super) fn copy_replay(&mut self) -> Outcome {
        Ok(())
    }
}
