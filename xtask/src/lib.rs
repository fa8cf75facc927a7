//! Makes doctests of the Rust examples in the README and the manual.
#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        pub mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    blocks: "docs/blocks.md",
    continuous: "docs/continuous.md",
    groups: "docs/groups.md",
    guide: "docs/guide.md",
    integer_transforms: "docs/integer-transforms.md",
    representations: "docs/representations.md",
    transforms: "docs/transforms.md",
}
