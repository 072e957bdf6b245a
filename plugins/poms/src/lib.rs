//! `poms` as a loadable library. The code is in `crates/strategies`, which the host also links in.

posetbench_plugin::export!(posetbench_strategies::Poms);
