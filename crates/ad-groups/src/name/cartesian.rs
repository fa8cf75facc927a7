//! Wreath products that act on tuples, as on a cube, a Hamming graph or a square torus.
//!
//! Coordinates are guessed by treating a graph that the group preserves as a Cartesian product. The
//! proof does not use the graph: the generators must permute the coordinates, and the orders agree.

use super::formula::Formula;
use super::products::describe_action;
use super::suborbits;
use crate::action::{Action, Move};
use crate::chain::Tree;
use crate::classes::Classes;
use crate::{BlockSystem, Group, Permutation};

/// The most arcs in all the graphs tried.
const BUDGET: usize = 4_000_000;

type Neighbours = Vec<Vec<u32>>;

pub(super) fn describe(group: &Group) -> Option<Formula> {
    let degree = group.degree();
    let is_power = |axes: u32| {
        ((degree as f64).powf(1.0 / f64::from(axes)).round() as usize).pow(axes) == degree
    };
    if !(2..=degree.ilog2()).any(is_power) {
        return None;
    }
    let tree = Tree::grow(group.action(), 0, |_| true);
    let mut arcs = 0;
    let affordable = suborbits(group)?.into_iter().take_while(|suborbit| {
        arcs += (suborbit.len() + 8) * degree;
        arcs <= BUDGET
    });
    let mut guesses =
        affordable.filter_map(|suborbit| coordinates(&orbital_graph(group, &tree, &suborbit)));
    guesses.find_map(|coordinates| describe_on_axes(group, &coordinates))
}

/// The undirected graph that the group makes of the pairs from 0 to `suborbit`.
fn orbital_graph(group: &Group, tree: &Tree, suborbit: &[usize]) -> Neighbours {
    let mut forward = vec![Vec::new(); group.degree()];
    forward[0] = suborbit.iter().map(|&point| point as u32).collect();
    for (&point, link) in tree.points.iter().zip(&tree.links).skip(1) {
        let step = &group.action().moves()[link.id as usize];
        let parent = &forward[tree.points[link.parent as usize] as usize];
        forward[point as usize] = parent.iter().map(|&p| step.step(p, link.backward)).collect();
    }
    if forward[suborbit[0]].contains(&0) {
        return forward;
    }
    let mut both = forward.clone();
    for (targets, from) in forward.iter().zip(0..) {
        targets.iter().for_each(|&to| both[to as usize].push(from));
    }
    both
}

/// For each axis, the coordinate of every point: the nearest point on that axis's line through 0.
fn coordinates(graph: &Neighbours) -> Option<Vec<Vec<u32>>> {
    let directions = directions(graph);
    if !(2..=16).contains(&directions.len()) {
        return None;
    }
    // The directions in which the shortest paths from 0 to each point start.
    let mut starts = vec![0u32; graph.len()];
    for (axis, neighbours) in directions.iter().enumerate() {
        neighbours.iter().for_each(|&index| starts[graph[0][index] as usize] = 1 << axis);
    }
    sweep(graph, &[0], |from, to| starts[to] |= starts[from]);
    let along = |axis: usize| {
        let on_line = |&point: &u32| point == 0 || starts[point as usize] == 1 << axis;
        let line: Vec<u32> = (0..graph.len() as u32).filter(on_line).collect();
        let mut coordinate = vec![0; graph.len()];
        line.iter().zip(0..).for_each(|(&point, value)| coordinate[point as usize] = value);
        sweep(graph, &line, |from, to| coordinate[to] = coordinate[from]);
        (line.len().checked_pow(directions.len() as u32) == Some(graph.len())).then_some(coordinate)
    };
    (0..directions.len()).map(along).collect()
}

/// Sorts the neighbours of 0 by axis: two on different axes span exactly one chordless square.
fn directions(graph: &Neighbours) -> Vec<Vec<usize>> {
    let around = &graph[0];
    let mut axes = Classes::singletons(around.len());
    let mut is_near = vec![false; graph.len()];
    for (i, &a) in around.iter().enumerate() {
        graph[a as usize].iter().for_each(|&point| is_near[point as usize] = true);
        for (j, &b) in around[..i].iter().enumerate() {
            let common = graph[b as usize].iter().filter(|&&point| is_near[point as usize]);
            if !axes.together(i as u32, j as u32) && (is_near[b as usize] || common.count() != 2) {
                axes.merge(i as u32, j as u32);
            }
        }
        graph[a as usize].iter().for_each(|&point| is_near[point as usize] = false);
    }
    axes.lists()
}

/// Visits, nearest first, each edge that leads one step further from `sources`.
fn sweep(graph: &Neighbours, sources: &[u32], mut visit: impl FnMut(usize, usize)) {
    let mut distance = vec![None; graph.len()];
    let mut queue: std::collections::VecDeque<_> =
        sources.iter().map(|&p| (p as usize, 0)).collect();
    sources.iter().for_each(|&point| distance[point as usize] = Some(0));
    while let Some((from, steps)) = queue.pop_front() {
        for to in graph[from].iter().map(|&to| to as usize) {
            if distance[to].is_none() {
                distance[to] = Some(steps + 1);
                queue.push_back((to, steps + 1));
            }
            if distance[to] == Some(steps + 1) {
                visit(from, to);
            }
        }
    }
}

/// Names the group through its action on the pairs (axis, value), if it has one.
fn describe_on_axes(group: &Group, coordinates: &[Vec<u32>]) -> Option<Formula> {
    let (axes, values) = (coordinates.len(), *coordinates[0].iter().max()? as usize + 1);
    let tuple = |point: usize| {
        coordinates.iter().fold(0, |code, axis| code * values + axis[point] as usize)
    };
    Permutation::from_images((0..group.degree()).map(tuple).collect()).ok()?;
    let on_pairs = |p: &Permutation| {
        let onto = |from: &Vec<u32>| {
            let mut maps = coordinates.iter().enumerate();
            maps.find_map(|(axis, to)| Some((axis, value_map(p, from, to, values)?)))
        };
        let maps = coordinates.iter().map(onto).collect::<Option<Vec<_>>>()?;
        let images = maps.iter().flat_map(|(axis, map)| map.iter().map(move |v| axis * values + v));
        Some(Move::new(Permutation::from_images(images.collect()).ok()?.images()))
    };
    let moves = group.generators().iter().map(on_pairs).collect::<Option<Vec<_>>>()?;
    let action = Action::new(axes * values, moves);
    if action.orbits().size(0) != axes * values {
        return None;
    }
    let system = BlockSystem::joining(&action, &(0..values as u32).collect::<Vec<_>>());
    let inner = Group::from_action(system.inner_action(&action, &system.frames(&action, 0)), None);
    let outer = Group::from_action(system.outer_action(&action), None);
    if inner.order().pow(axes as u32) * outer.order() != group.order() {
        return None;
    }
    Some(super::describe(&inner)?.permuted_by(&describe_action(&outer)?))
}

/// The map that gives the coordinate `to` of `p(x)` from the coordinate `from` of `x`, if any.
fn value_map(p: &Permutation, from: &[u32], to: &[u32], values: usize) -> Option<Vec<usize>> {
    let mut map = vec![None; values];
    for (&value, &image) in from.iter().zip(p.images()) {
        let next = to[image as usize] as usize;
        if *map[value as usize].get_or_insert(next) != next {
            return None;
        }
    }
    map.into_iter().collect()
}
