//! The Dunkl operators from their definition.

/// A sum of products of linear forms, each with its factor.
#[derive(Clone, Debug)]
pub struct Polynomial(pub Vec<(f64, Vec<Vec<f64>>)>);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Polynomial {
    /// The value at `x`, times `e^{−|x|²/2}`.
    pub fn with_gaussian(&self, x: &[f64]) -> f64 {
        let term = |(factor, forms): &(f64, Vec<Vec<f64>>)| {
            factor * forms.iter().map(|form| dot(form, x)).product::<f64>()
        };
        self.0.iter().map(term).sum::<f64>() * (-dot(x, x) / 2.0).exp()
    }

    /// What `T_axis` makes of the polynomial beside that Gaussian, for unit roots.
    #[must_use]
    pub fn dunkl(&self, axis: usize, roots: &[Vec<f64>], multiplicities: &[f64]) -> Self {
        let coordinate: Vec<f64> = (0..roots[0].len()).map(|j| f64::from(j == axis)).collect();
        let mut terms = Vec::new();
        for (factor, forms) in &self.0 {
            terms.push((-factor, [&forms[..], std::slice::from_ref(&coordinate)].concat()));
            for (i, form) in forms.iter().enumerate() {
                terms.push((factor * form[axis], [&forms[..i], &forms[i + 1..]].concat()));
                // The difference from the mirror image telescopes, one form at a time.
                for (root, k) in roots.iter().zip(multiplicities) {
                    let image = |v: &Vec<f64>| {
                        v.iter().zip(root).map(|(x, a)| x - 2.0 * dot(v, root) * a).collect()
                    };
                    let rest = forms[..i].iter().map(image).chain(forms[i + 1..].iter().cloned());
                    terms.push((factor * k * root[axis] * 2.0 * dot(form, root), rest.collect()));
                }
            }
        }
        Self(terms)
    }
}
