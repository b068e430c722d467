//! What the commands that enumerate have in common.

use monoslice_core::{Enumeration, Options, Sink};
use monoslice_formats::{Document, Entry, Format, Kind};

use crate::failure::Result;
use crate::input::Input;
use crate::output::{Destination, Output};
use crate::progress;
use crate::search::Search;

#[derive(clap::Args)]
pub(crate) struct Listing {
    #[command(flatten)]
    pub(crate) input: Input,
    #[command(flatten)]
    pub(crate) output: Output,
    /// Print only the number of results
    #[arg(long, help_heading = "Output")]
    pub(crate) count: bool,
    /// Stop after N results
    #[arg(long, value_name = "N", help_heading = "Output")]
    limit: Option<u64>,
    /// List in descending lexicographic order, once the search is over
    #[arg(long, help_heading = "Output")]
    sort: bool,
    #[command(flatten)]
    search: Search,
}

/// The ideals of a document, of which there must be at least one.
pub(crate) fn entries(document: &Document) -> Result<&[Entry]> {
    if document.ideals.is_empty() {
        document.single()?;
    }
    Ok(&document.ideals)
}

impl Listing {
    /// Counts or writes the results of `job` for each ideal. `results` names them, in the plural.
    pub(crate) fn run(
        &self,
        document: &Document,
        kind: Kind,
        results: &str,
        job: impl Fn(&Entry) -> Result<Enumeration>,
    ) -> Result {
        let format = self.output.format_or(document.format);
        // A bad argument is reported before any output.
        let jobs = entries(document)?.iter().map(job);
        let jobs = jobs.collect::<Result<Vec<_>>>()?;
        if self.count {
            return self.session(results, |out, options| {
                (jobs.iter()).try_for_each(|job| out.line(job.count(options)?))
            });
        }
        if matches!(kind, Kind::Generators | Kind::Sets) && jobs.len() > 1 {
            return self.session(results, |out, options| {
                out.document(format, &document.ideals[0].ring, Kind::Ideals, |writer| {
                    for (entry, job) in document.ideals.iter().zip(&jobs) {
                        let generators = job.collect(options)?;
                        if writer.write_ideal(&entry.ring, &generators).is_break() {
                            break;
                        }
                    }
                    Ok(())
                })
            });
        }
        self.each(document, results, |index, out, format, options| {
            out.document(format, &document.ideals[index].ring, kind, |writer| {
                self.stream(&jobs[index], options, writer)
            })
        })
    }

    /// Lets `write` make a document of its own for each ideal, which it is given by index.
    pub(crate) fn each(
        &self,
        document: &Document,
        results: &str,
        write: impl Fn(usize, &mut Destination, Format, &Options) -> Result,
    ) -> Result {
        let (ideals, format) = (
            entries(document)?.len(),
            self.output.format_or(document.format),
        );
        if ideals > 1 {
            progress::notices([format_args!(
                "the input has {ideals} ideals; an empty line separates their results"
            )]);
        }
        self.session(results, |out, options| {
            (0..ideals).try_for_each(|index| {
                if index > 0 {
                    out.line("")?;
                }
                write(index, out, format, options)
            })
        })
    }

    /// Gives the results to `sink`: as they come, or sorted.
    pub(crate) fn stream(&self, job: &Enumeration, options: &Options, sink: &dyn Sink) -> Result {
        match self.sort {
            true => job.run_sorted(options, sink, tempfile::tempfile)?,
            false => job.run(options, sink)?,
        };
        Ok(())
    }

    fn session(
        &self,
        results: &str,
        body: impl FnOnce(&mut Destination, &Options) -> Result,
    ) -> Result {
        self.search.run(results, |mut options| {
            options.limit = self.limit;
            // Sorted output is the same on every run, so threads must not race for the limit.
            if self.sort && self.limit.is_some() {
                options.threads = 1;
            }
            self.output.target.write(|out| body(out, &options))
        })
    }
}
