//! Factors, resultants and the operations on ideals.

use zeroset::{Error, Operation, Result};

use crate::fields::{Fields, Input};
use crate::reply::Reply;
use crate::run::Work;

pub fn operate(fields: Fields) -> Result<Work> {
    let (input, certification) = (Input::new(fields)?, fields.or_default("certify")?);
    let texts: Vec<String> = fields.or_default("operands")?;
    let operation = match &*fields.or_default::<String>("operation")? {
        "factor" => Operation::Factor,
        "resultant" => Operation::Resultant(fields.or_default("eliminate")?),
        "discriminant" => Operation::Discriminant(fields.or_default("eliminate")?),
        "decompose" => Operation::Decompose,
        "radical" => Operation::Radical,
        "intersect" => Operation::Intersect,
        "reduce" => Operation::Reduce(fields.or_default::<String>("order")?.parse()?),
        "member" => Operation::Member { radical: fields.or_default("radical")? },
        other => return Err(Error::invalid(format!("there is no operation {other}"))),
    };
    Ok(Work::new(move |run| {
        let reader = input.reader.clone().with_operands(texts.iter().cloned().map(Some).collect());
        let (system, context) = input.system_over(&reader.with_zeros(operation.takes_list()), run)?;
        let mut operands = Vec::new();
        for text in &texts {
            let (operand, warnings) = Operation::operand(&system, &input.reader, text.as_bytes())?;
            warnings.iter().for_each(|warning| context.warn(warning.cause()));
            operands.push(operand);
        }
        Ok(Reply::new(operation.answer(&system, &operands, certification, &context)?))
    }))
}
