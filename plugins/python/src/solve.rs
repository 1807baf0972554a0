//! `solve`, `roots`, `minimize` and `maximize`: their keywords fill in a [`Question`].

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::json;
use zeroset::plugin::Registry;
use zeroset::problem::Problem;
use zeroset::real::RealSolver;
use zeroset::{Error, Polynomial, Question, Rationals, Reader, Region, Result, System};

use crate::fields::{Fields, Input};
use crate::reply::Reply;
use crate::run::{Run, Work};

/// The keywords that make a question of a problem.
pub struct Keywords {
    goal: fn(Problem) -> Question,
    parameters: Vec<String>,
    imaginary: Option<String>,
    extension: Option<Polynomial<Rationals>>,
    region: Option<Region>,
    precision: Option<u32>,
    gap: Option<f64>,
    pub complex: bool,
    real: bool,
    exact: bool,
    certify: bool,
    parametrization: bool,
    real_solver: Option<RealSolver>,
    method: Option<String>,
    options: Vec<(String, String)>,
    plugins: Vec<PathBuf>,
}

impl Keywords {
    pub fn new(fields: Fields) -> Result<Self> {
        let goal: fn(Problem) -> Question = match fields.get::<String>("objective")? {
            Some(_) if fields.or_default("is_maximum")? => Question::maximize,
            Some(_) => Question::minimize,
            None if fields.or_default("any")? => Question::any,
            None if fields.or_default("is_univariate")? => Question::roots,
            None => Question::solve,
        };
        let real_solver = match fields.get::<String>("real_method")?.as_deref() {
            None => None,
            Some("coverings") => Some(RealSolver::coverings()),
            Some("critical-points") => Some(RealSolver::critical_points()),
            Some(_) => return Err(Error::invalid(r#"real_method= takes "coverings" or "critical-points""#)),
        };
        let mut options: Vec<(String, String)> = fields.or_default("options")?;
        let settings = [
            ("tolerance", fields.get::<f64>("tolerance")?.as_ref().map(f64::to_string)),
            ("strategy", fields.get("strategy")?),
            ("max-boxes", fields.get::<u64>("max_boxes")?.as_ref().map(u64::to_string)),
        ];
        options.extend(settings.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))));
        Ok(Self {
            goal,
            parameters: fields.or_default("parameters")?,
            imaginary: fields.get("imaginary")?,
            extension: fields.get::<String>("extension")?.as_deref().map(modulus).transpose()?,
            region: Some(fields.sides()?).filter(|sides| !sides.is_empty()).map(Region::new).transpose()?,
            precision: fields.get("precision")?,
            gap: fields.get("gap")?,
            complex: fields.or_default("complex")?,
            real: fields.or_default("real")?,
            exact: fields.or_default("exact")?,
            certify: fields.or_default("certify")?,
            parametrization: fields.or_default("parametrization")?,
            real_solver,
            method: fields.get("method")?,
            options,
            plugins: fields.or_default("plugins")?,
        })
    }

    /// `reader`, told of the names that are no unknowns.
    pub fn reader(&self, reader: Reader) -> Reader {
        let generator = self.extension.iter().flat_map(|modulus| modulus.ring().variables());
        reader.with_parameters(generator.chain(&self.parameters).chain(&self.imaginary))
    }

    /// The built-in solvers and those of every plugin that loads. The run hears of each other one.
    pub fn registry(&self, run: &Run) -> Arc<Registry<System>> {
        let mut registry = zeroset::plugin::registry();
        let named: Vec<_> = self.plugins.iter().filter_map(|file| registry.load(file).err()).collect();
        named
            .into_iter()
            .chain(registry.load_from_environment())
            .for_each(|fault| run.context.warn(&fault.to_string()));
        Arc::new(registry)
    }

    pub fn question(&self, problem: Problem, registry: Arc<Registry<System>>) -> Question {
        let mut question = (self.goal)(problem).with_registry(registry);
        question = self.imaginary.iter().fold(question, Question::with_imaginary_unit);
        question = self.extension.iter().cloned().fold(question, Question::with_extension);
        question = self.region.iter().cloned().fold(question, Question::with_box);
        question = self.precision.into_iter().fold(question, Question::with_precision);
        question = self.gap.into_iter().fold(question, Question::with_gap);
        question = self.real_solver.iter().cloned().fold(question, Question::with_real_solver);
        question = self.method.iter().fold(question, Question::with_method);
        (self.options.iter().fold(question, |question, (name, value)| question.with_option(name, value)))
            .with_complex(self.complex)
            .with_real(self.real)
            .with_exact(self.exact)
            .with_certification(self.certify)
            .with_parametrization(self.parametrization)
    }
}

fn modulus(text: &str) -> Result<Polynomial<Rationals>> {
    let system = Reader::default().read(text).map_err(|error| Error::invalid(format!("in extension=: {error}")))?;
    match (system.variables(), system.equations(), system.inequations()) {
        ([_], [only], []) => Ok(only.clone()),
        _ => Err(Error::invalid("extension= takes one polynomial in one variable, such as g^2+1")),
    }
}

pub fn solve(fields: Fields) -> Result<Work> {
    let (input, keywords) = (Input::new(fields)?, Keywords::new(fields)?);
    Ok(Work::new(move |run| {
        let problem = input.read_aloud(&keywords.reader(input.reader.clone()), run)?;
        // Some notations have an imaginary unit of their own.
        let unit = json!({ "imaginary": problem.imaginary_unit() });
        let question = keywords.question(problem, keywords.registry(run));
        Ok(Reply::of_answer(&question.answer(&input.context(&|| question.equations(), run)?)?).with(unit))
    }))
}
