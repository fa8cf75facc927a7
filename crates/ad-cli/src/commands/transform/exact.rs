//! The transforms under which integers stay integers.

use algebraic_diversity::transforms;
use algebraic_diversity::transforms::integer::{self, Ntt, Residue, TruthTable, WalshOrder};
use algebraic_diversity::transforms::{Kernel, Recipe};

use super::job::{Job, RowResult, unnamed};
use super::settings::{Order, Scaling, Search};
use super::unitary;
use crate::error::{Context, Error, Result};
use crate::formats::{Number, Schema, Value};

const DEFAULT_PRIME: u64 = 998_244_353;

type Exact<T = ()> = std::result::Result<T, transforms::Error>;

pub(super) fn walsh(job: &mut Job) -> Result<()> {
    let settings = job.settings;
    let (kernel, order) = match (job.choice.entry.name, settings.order) {
        ("wht-sequency", _) | (_, Some(Order::Sequency)) => {
            (Kernel::WhtSequency, WalshOrder::Sequency)
        }
        ("wht-dyadic", _) | (_, Some(Order::Dyadic)) => (Kernel::WhtDyadic, WalshOrder::Dyadic),
        _ => (Kernel::Wht, WalshOrder::Natural),
    };
    // Whether this direction divides by the length; the other scalings never give integers.
    let divides = match settings.scaling {
        _ if settings.exact => settings.inverse,
        Some(Scaling::Backward) if !job.is_complex() => settings.inverse,
        Some(Scaling::Forward) if !job.is_complex() => !settings.inverse,
        _ => return unitary::along_axes(job, kernel),
    };
    let (shape, axes) = job.shape_and_axes()?;
    let recipe = Recipe::along_axes(kernel, &shape.0, &axes).about(job.subject())?;
    let plan = unitary::plan::<f64>(job, &recipe)?;
    let exact = if divides { integer::inverse_walsh_hadamard } else { integer::walsh_hadamard };
    integers_or_reals(
        job,
        |line| exact(line, order),
        |row| Ok(if settings.inverse { plan.inverse(row) } else { plan.forward(row) }?),
    )
}

pub(super) fn arithmetic(job: &mut Job) -> Result<()> {
    match job.settings.inverse {
        false => on_subsets(job, integer::arithmetic, integer::arithmetic),
        true => on_subsets(job, integer::inverse_arithmetic, integer::inverse_arithmetic),
    }
}

pub(super) fn marginals(job: &mut Job) -> Result<()> {
    match job.settings.inverse {
        false => on_subsets(job, integer::marginals, integer::marginals),
        true => on_subsets(job, integer::inverse_marginals, integer::inverse_marginals),
    }
}

fn on_subsets(
    job: &mut Job,
    exact: fn(&mut [i128]) -> Exact,
    real: fn(&mut [f64]) -> Exact,
) -> Result<()> {
    let (shape, axes) = job.shape_and_axes()?;
    integers_or_reals(job, exact, |row| {
        Ok(axes.iter().try_for_each(|&axis| shape.for_each_line(axis, row, real))?)
    })
}

/// Transforms a row of integers exactly, line by line, and any other row in floating point.
/// With `--exact`, a row that needs floating point is refused.
fn integers_or_reals(
    job: &mut Job,
    exact_line: impl Fn(&mut [i128]) -> Exact,
    real_row: impl Fn(&mut [f64]) -> RowResult,
) -> Result<()> {
    let ((shape, axes), must_be_exact) = (job.shape_and_axes()?, job.settings.exact);
    job.change_rows(|row: &mut [Number]| {
        let integers = row.iter().map(|&number| match number {
            Number::Integer(value) => Ok(value.into()),
            Number::Unsigned(value) => Ok(value.into()),
            _ => i64::from_number(number).filter(|_| must_be_exact).map(i128::from).ok_or(number),
        });
        match integers.collect::<std::result::Result<Vec<i128>, _>>() {
            Ok(mut values) => {
                match axes
                    .iter()
                    .try_for_each(|&axis| shape.for_each_line(axis, &mut values, &exact_line))
                {
                    Ok(()) => return narrow(&values, row),
                    Err(transforms::Error::NotIntegral { .. }) if !must_be_exact => {}
                    Err(error) => return Err(error.into()),
                }
            }
            Err(number) if must_be_exact => {
                return Err(format!("`{number}` is not an exact integer; leave out --exact").into());
            }
            Err(_) => {}
        }
        let reals = row.iter().map(|&number| f64::from_number(number)).collect::<Option<Vec<_>>>();
        let mut reals = reals.ok_or("a value is complex; transform the two parts separately")?;
        real_row(&mut reals)?;
        row.iter_mut().zip(reals).for_each(|(place, value)| *place = Number::Real(value));
        Ok(())
    })
}

/// Files hold 64 bits, and a table with signs can hold no more than `i64`.
fn narrow(values: &[i128], row: &mut [Number]) -> RowResult {
    for (place, &value) in row.iter_mut().zip(values) {
        let overflow =
            |_| format!("the result {value} overflows a 64-bit integer; use smaller values");
        *place = Number::Integer(value.try_into().map_err(overflow)?);
    }
    Ok(())
}

fn truth_table(row: &[i64]) -> std::result::Result<TruthTable, Box<dyn std::error::Error>> {
    if let Some(value) = row.iter().find(|value| !(0..=1).contains(*value)) {
        return Err(format!("`{value}` is not a truth value; give 0 or 1").into());
    }
    Ok(TruthTable::from_bits(&row.iter().map(|&value| value == 1).collect::<Vec<_>>())?)
}

pub(super) fn reed_muller(job: &mut Job) -> Result<()> {
    let (polarity, inverse) = (job.settings.polarity.unwrap_or(0), job.settings.inverse);
    let transform = if inverse { TruthTable::inverse_reed_muller } else { TruthTable::reed_muller };
    job.change_rows(|row| {
        let result = transform(&truth_table(row)?, polarity)?;
        row.iter_mut().zip(result.bits()).for_each(|(place, bit)| *place = bit.into());
        Ok(())
    })
}

pub(super) fn best_polarity(job: &mut Job) -> Result<()> {
    let (search, names) =
        (job.settings.search, ["polarity", "terms", "complete"].map(String::from));
    job.map_rows(Schema::named(names.len(), Some(names.into())), |row, results| {
        let function = truth_table(row)?;
        let best = match search {
            None => function.best_polarity(),
            Some(Search::Exhaustive) => function.exhaustive_polarity()?,
            Some(Search::Greedy) => function.greedy_polarity(),
        };
        results.extend([best.mask(), best.terms(), best.is_complete().into()].map(residue));
        Ok(())
    })
}

/// Signed where it fits, since unsigned arrays surprise those who compute with them.
fn residue(value: u64) -> Number {
    i64::try_from(value).map_or(Number::Unsigned(value), Number::Integer)
}

pub(super) fn ntt(job: &mut Job) -> Result<()> {
    let prime = job.settings.modulus.unwrap_or(DEFAULT_PRIME);
    match u32::try_from(prime) {
        Ok(small) => ntt_in(job, small),
        Err(_) => ntt_in(job, prime),
    }
}

fn ntt_in<T: Residue + TryFrom<u64>>(job: &mut Job, prime: T) -> Result<()> {
    let ((shape, axes), inverse) = (job.shape_and_axes()?, job.settings.inverse);
    let reduced = |value: u64| {
        let refusal = || format!("`{value}` is not below the modulus {}; reduce it", prime.into());
        T::try_from(value).ok().filter(|&value| value < prime).ok_or_else(refusal)
    };
    let root = job.settings.root.map(reduced).transpose().map_err(Error::usage)?;
    let plans = axes.iter().map(|&axis| match root {
        None => Ntt::new(shape.0[axis], prime),
        Some(root) => Ntt::with_root(shape.0[axis], prime, root),
    });
    let plans = plans.collect::<Exact<Vec<_>>>().map_err(|error| match error {
        transforms::Error::NotPrime { .. } => Error::usage(error),
        _ => Error::failure(format!("{}: {error}", job.subject())),
    })?;
    let transform = if inverse { Ntt::inverse } else { Ntt::forward };
    job.map_rows(unnamed(job.file_shape()?), |row: &mut [u64], results| {
        let mut values: Vec<T> =
            row.iter().copied().map(reduced).collect::<std::result::Result<_, _>>()?;
        for (&axis, plan) in axes.iter().zip(&plans) {
            shape.for_each_line(axis, &mut values, |line| transform(plan, line))?;
        }
        results.extend(values.into_iter().map(|value| residue(value.into())));
        Ok(())
    })
}

pub(super) fn convolve(job: &mut Job) -> Result<()> {
    let mut table = job.second_table("the second factor")?;
    let (factor, columns) = (table.read_all::<Number>()?, job.shape()?.size());
    if table.columns() > 1 && factor.len() > table.columns() {
        return Err("the second factor must be one row or one column").about(table.name());
    }
    let schema = Schema::plain(columns + factor.len() - 1);
    let Some(modulus) = job.settings.modulus else {
        let factor = converted::<i64>(&factor).about(table.name())?;
        return job.map_rows(schema, |row, results| {
            let (product, start) = (integer::convolve(row, &factor)?, results.len());
            results.resize(start + product.len(), Number::Integer(0));
            narrow(&product, &mut results[start..])
        });
    };
    let factor = converted::<u64>(&factor).about(table.name())?;
    // Any product checks the factor, so that a fault in it is not blamed on a row.
    integer::convolve_modulo(&factor, &[0], modulus).about(table.name())?;
    job.map_rows(schema, |row, results| {
        results.extend(integer::convolve_modulo(row, &factor, modulus)?.into_iter().map(residue));
        Ok(())
    })
}

fn converted<T: Value>(numbers: &[Number]) -> std::result::Result<Vec<T>, String> {
    let convert =
        |&number| T::from_number(number).ok_or_else(|| format!("`{number}` is {}", T::MISFIT));
    numbers.iter().map(convert).collect()
}
