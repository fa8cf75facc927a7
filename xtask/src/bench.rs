pub(crate) fn run(_: &[String]) -> crate::Outcome<()> {
    Err("this task has nothing to run".into())
}
