//! Every engine against a naive simulator that is written from `docs/semantics.md` alone.
//!
//! A case is a model and a script of inputs, runs, clones and engine switches, both drawn from one
//! seed. The naive simulator says what each action must give, and every engine has to agree.
//!
//! `DEVS_ORACLE_SCALE=20` runs twenty times as many cases, and `DEVS_ORACLE_SEED=7` only that one.

mod behaviour;
mod check;
mod dice;
mod models;
mod naive;
mod properties;
mod script;
mod subject;
mod tide;
