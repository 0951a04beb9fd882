//! Each file in `cases` makes one mistake. `TRYBUILD=overwrite cargo test --test ui` renews the
//! expected messages.

mod own_population;

use std::fs;

#[test]
fn each_mistake_gives_one_error_in_the_users_file_with_the_expected_text() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
    for entry in fs::read_dir("cases").unwrap() {
        let path = entry.unwrap().path();
        if path
            .extension()
            .is_some_and(|extension| extension == "stderr")
        {
            let text = fs::read_to_string(&path).unwrap();
            let reports = text
                .lines()
                .filter(|line| line.starts_with("error") || line.starts_with("warning"));
            let expected = match path.file_stem().and_then(|name| name.to_str()) {
                Some("several_mistakes") => 3,
                // The type is no model, and so it does not have the port either.
                Some("not_a_model_coupled") => 2,
                _ => 1,
            };
            assert_eq!(reports.count(), expected, "{}", path.display());
            assert!(
                text.lines().nth(1).unwrap().contains("--> cases/"),
                "{text}"
            );
        }
    }
}
