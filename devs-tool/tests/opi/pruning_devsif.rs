//! Pruning DEVSIF programs.

use crate::{bank_matrix, measures};
use devs_core::network::Network;
use devs_core::prelude::*;
use devs_opi::{Matrix, Pruning, Warning};
use devs_tool::Interpreter;
use devsif::Program;

const PARTS: &str = "
    interface Cell inputs : { put } outputs : { out } end Cell;
    atomic model Cell output function : (true) => out; time advance : (true) => 1; end Cell;
    interface Pair inputs : { put, spare } outputs : { out } end Pair;
    coupled model Pair
        component : { mill : Cell; oven : Cell; }
        external input coupling : { Pair.put -> oven.put; }
        external output coupling : { oven.out -> Pair.out; }
        select : { oven; mill; }
    end Pair;";

fn run(program: Program, formalism: Formalism) -> Simulation<Network> {
    let network = Interpreter::new(program, None)
        .unwrap()
        .network(&[])
        .unwrap();
    let mut simulation = Simulation::new(network).formalism(formalism).seed(3);
    simulation.run_until(500.0).unwrap();
    simulation
}

/// Prunes for the index `A`, and gives the paths of the atomic models that then run.
fn prune(matrix: &str, top: &str) -> (String, Pruning) {
    let program = Program::parse(&format!("{PARTS} coupled model Top {top} end Top;")).unwrap();
    let matrix = Matrix::parse(&format!("Object,A,B\n{matrix}")).unwrap();
    let (pruned, pruning) = matrix
        .assemble(["A"])
        .unwrap()
        .prune_devsif(&program, Some("Top"))
        .unwrap();
    let states = run(pruned, Formalism::Classic).states();
    let paths: Vec<String> = states.into_iter().map(|(path, _)| path).collect();
    (paths.join(" "), pruning)
}

#[test]
fn the_banks_indices_stay_bit_for_bit_unless_there_is_a_warning() {
    let program = Program::parse(include_str!("../../../models/bank.devsif")).unwrap();
    let matrix = bank_matrix();
    for &formalism in Formalism::ALL {
        let full = run(program.clone(), formalism);
        for (index, assembly) in matrix.assemble_all().each_index() {
            let (pruned, pruning) = assembly.prune_devsif(&program, None).unwrap();
            let (pruned, collector) = (
                run(pruned, formalism),
                format!("dc_{}", index.short().to_lowercase()),
            );
            let is_same = measures(&pruned, &collector) == measures(&full, &collector);
            // Calls wait for the customer at the desk, which the matrix overlooks.
            let warnings = match index.short() {
                "UPH" => vec![Warning::Influence("q".into(), "edw".into())],
                _ => Vec::new(),
            };
            assert_eq!(is_same, warnings.is_empty(), "{index}");
            assert_eq!(pruning.warnings, warnings);
            assert_eq!(pruned.states().len(), assembly.objects().len() + 2);
        }
    }
}

#[test]
fn one_model_can_be_pruned_in_two_ways() {
    let matrix = "left.mill,x\nleft.oven,,x\nright.mill,,x\nright.oven,x";
    let (paths, _) = prune(
        matrix,
        "component : { left : Pair; right : Pair; whole : Pair; }",
    );
    assert_eq!(paths, "left.mill right.oven whole.mill whole.oven");
}

#[test]
fn an_object_is_kept_whole_while_its_parts_namesake_goes() {
    let (paths, pruning) = prune(
        "Hall,x\nMill,,x",
        "component : { hall : Pair; AM_Mill[3] : Cell; }",
    );
    assert_eq!(paths, "hall.mill hall.oven");
    assert_eq!(pruning.dropped, ["AM_Mill"]);
}

#[test]
fn an_unneeded_object_stays_for_a_needed_part() {
    let (paths, _) = prune("Hall,,x\nMill,x\nOven,,x", "component : { hall : Pair; }");
    assert_eq!(paths, "hall.mill");
}

#[test]
fn a_models_name_serves_where_no_components_does() {
    let (paths, _) = prune(
        "Pair (P),,x\nStore,x",
        "component : { first : Pair; store : Cell; }",
    );
    assert_eq!(paths, "store");
}

#[test]
fn a_coupling_that_leads_nowhere_is_no_influence() {
    for (port, is_exact) in [("spare", true), ("put", false)] {
        let top = format!(
            "component : {{ hall : Pair; bell : Cell; }} internal coupling : {{ bell.out -> hall.{port}; }}"
        );
        assert_eq!(prune("Hall,x\nBell,,x", &top).1.is_exact(), is_exact);
    }
}

#[test]
fn a_population_is_refused() {
    let program = Program::parse(include_str!("../../../models/calls.devsif")).unwrap();
    let matrix = Matrix::parse("Object,A\nCalls,x").unwrap();
    let pruned = matrix.assemble(["A"]).unwrap().prune_devsif(&program, None);
    let report = pruned.unwrap_err().to_string();
    assert!(report.contains("`calls` is a population"), "{report}");
}
