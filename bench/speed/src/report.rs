//! The parts of the benchmark: what each asks for, prints and aims at.

use ladle_parser::Limits;

use crate::engine::NAMES;
use crate::probe::{self, WARM_HEAP, ask};
use crate::{Result, shapes};

/// A part's name, and the function that runs it.
pub type Part = (&'static str, fn(&mut Report) -> Result<()>);

pub const PARTS: [Part; 7] = [
    ("pages", Report::pages),
    ("bytes", Report::bytes),
    ("soup", Report::soup),
    ("memory", Report::memory),
    ("peers", Report::peers),
    ("shapes", Report::shapes),
    ("refusal", Report::refusal),
];

#[derive(Default)]
pub struct Report {
    /// Empty for none.
    pub folder: String,
    /// Whether to use small sizes and give no verdicts.
    pub quick: bool,
    pub misses: usize,
}

impl Report {
    fn size(&self, full: usize, quick: usize) -> usize {
        if self.quick { quick } else { full }
    }

    fn verdict(&mut self, is_met: bool) -> &'static str {
        self.misses += usize::from(!is_met && !self.quick);
        match (self.quick, is_met) {
            (true, _) => "not judged",
            (false, true) => "met",
            (false, false) => "MISSED",
        }
    }

    fn rates(&mut self, rates: [f64; 3], unit: &str, target: f64) {
        for (name, rate) in NAMES.iter().zip(rates) {
            println!("  {name:<10}{rate:>10.0} {unit}");
        }
        let [html5ever, lexbor] = [rates[0] / rates[1], rates[0] / rates[2]];
        let verdict = self.verdict(lexbor >= target);
        println!("  {html5ever:.2}x html5ever, {lexbor:.2}x lexbor; target {target}x: {verdict}");
    }

    fn pages(&mut self) -> Result<()> {
        let pages = probe::pages(&self.folder)?;
        let megabytes = probe::total_bytes(&pages) / 1e6;
        println!("Pages ({}, {megabytes:.2} MB), each tree built and dropped", pages.len());
        let rates = ask(&["pages", &self.folder, &self.size(40, 1).to_string()], WARM_HEAP)?;
        self.rates(rates, "MB/s", 1.3);
        Ok(())
    }

    fn bytes(&mut self) -> Result<()> {
        const TARGET: f64 = 2.8;
        println!("Pages from their bytes, with sniffing and decoding");
        let rounds = self.size(40, 1).to_string();
        let [ladle, turbohtml] = ask(&["bytes", &self.folder, &rounds], WARM_HEAP)?;
        println!("  Ladle     {ladle:>10.0} MB/s\n  turbohtml {turbohtml:>10.0} MB/s");
        let ratio = ladle / turbohtml;
        println!("  {ratio:.2}x turbohtml; target {TARGET}x: {}", self.verdict(ratio >= TARGET));
        Ok(())
    }

    fn soup(&mut self) -> Result<()> {
        let [count, rounds] = [self.size(10_000, 100), self.size(30, 1)].map(|n| n.to_string());
        println!("Soup ({count} inputs of 100 bytes), memory reused");
        self.rates(ask(&["soup", &count, &rounds], WARM_HEAP)?, "parses/s", 1.5);
        Ok(())
    }

    fn memory(&mut self) -> Result<()> {
        println!("Resident memory per input byte, trees kept");
        for (index, name) in NAMES.iter().enumerate() {
            let [bytes] = ask(&["memory", &self.folder, &index.to_string()], &[])?;
            match index {
                0 => println!(
                    "  {name:<10}{bytes:>10.2}; target 2.5: {}",
                    self.verdict(bytes <= 2.5)
                ),
                _ => println!("  {name:<10}{bytes:>10.2}"),
            }
        }
        Ok(())
    }

    fn peers(&mut self) -> Result<()> {
        // The other two are quadratic, and would take hours at Ladle's sizes.
        let peers = self.size(10_000, 100).to_string();
        println!(
            "Shapes at n = {peers}, in ms\n  {:<34}{}",
            "",
            NAMES.map(|n| format!("{n:>10}")).concat()
        );
        for (name, _) in shapes::BASIC {
            print!("  {name:<34}");
            for index in ["0", "1", "2"] {
                print!("{:>10.1}", 1e3 * ask::<1>(&["peer-shape", name, &peers, index], &[])?[0]);
            }
            println!();
        }
        Ok(())
    }

    fn shapes(&mut self) -> Result<()> {
        let sizes = [self.size(100_000, 100), self.size(1_000_000, 1000)].map(|n| n.to_string());
        println!(
            "Ladle on shapes, in ms; target 15x\n  {:<34}{:>10}{:>10}",
            "n", sizes[0], sizes[1]
        );
        for (name, _) in [shapes::BASIC, shapes::FURTHER, shapes::SCATTERED].concat() {
            let mut best = [f64::INFINITY; 2];
            for _ in 0..self.size(5, 1) {
                for (n, best) in sizes.iter().zip(&mut best) {
                    *best = best.min(1e3 * ask::<1>(&["shape", name, n], &[])?[0]);
                }
            }
            let ([small, large], growth) = (best, best[1] / best[0]);
            let verdict = match shapes::SCATTERED.iter().any(|shape| shape.0 == name) {
                true => "not judged: bound by cache misses",
                false => self.verdict(growth <= 15.0),
            };
            println!("  {name:<34}{small:>10.1}{large:>10.1}{growth:>7.1}x  {verdict}");
        }
        Ok(())
    }

    fn refusal(&mut self) -> Result<()> {
        let nodes = self.size(Limits::default().nodes, 1000);
        let [n, nodes] = [self.size(10_000, 100), nodes].map(|n| n.to_string());
        println!("Refusal of reconstruct at n = {n}, by the limit of {nodes} nodes");
        let [seconds, bytes] = ask(&["refusal", &n, &nodes], &[])?;
        let verdict = self.verdict(seconds <= 2.0 && bytes <= 1e9);
        println!("  {seconds:.2} s, peak {:.0} MB; target 2 s and 1 GB: {verdict}", bytes / 1e6);
        Ok(())
    }
}
