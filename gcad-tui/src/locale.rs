//! What the locale says about the terminal.

/// Whether box-drawing characters will show, one column wide. With no locale set at all, they are assumed to.
pub(crate) fn is_unicode() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
    locale.is_none_or(|locale| {
        // Terminals in these languages tend to draw such characters two columns wide.
        let is_east_asian = ["zh", "ja", "ko"]
            .iter()
            .any(|language| locale.split(['_', '.']).next() == Some(language));
        locale.to_lowercase().replace('-', "").contains("utf8") && !is_east_asian
    })
}
