//! Tables with one move in each row, under heads such as `State | Read | Write | Move | Next state`.

use itertools::Itertools;

use super::table::{self, Divider};
use crate::formats::pattern::pattern;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Column {
    Number,
    From,
    Read,
    Pop,
    Push,
    Write,
    Shift,
    /// The next state, or the whole result of the move where no other column has the rest.
    To,
    Remark,
}

const HEADS: [(Column, &str); 9] = [
    (Column::Number, "#,no,number,move number,rule,step"),
    (Column::From, "state,current state,present state,from,from state,source,q"),
    (
        Column::Read,
        "read,reads,input,input symbol,symbol,symbol read,read symbol,current symbol,tape symbol,on,σ",
    ),
    (Column::Pop, "pop,pops,popped,top,stack top,top of stack,stack symbol"),
    (Column::Push, "push,pushes,pushed"),
    (Column::Write, "write,writes,write symbol,new symbol,symbol written"),
    (Column::Shift, "move,direction,dir,head,head move,move head,shift"),
    (
        Column::To,
        "next state,next states,next,new state,to,to state,target,destination,move(s),result,δ(q, σ),δ(q,σ)",
    ),
    (Column::Remark, table::REMARK_HEADS),
];

pub(super) struct MoveList {
    divider: Divider,
    columns: Vec<Column>,
}

pub(super) struct Cells {
    pub(super) from: String,
    pub(super) read: String,
    pub(super) to: String,
    pub(super) pop: Option<String>,
    pub(super) push: Option<String>,
    pub(super) write: Option<String>,
    pub(super) shift: Option<String>,
}

impl MoveList {
    pub(super) fn starting(header: &str) -> Option<MoveList> {
        let divider = if header.len() > 200 || header.contains(['=', '>', '→', ':']) {
            return None;
        } else if header.contains('|') {
            Divider::Bar
        } else if header.contains('\t') || header.contains("  ") {
            Divider::Spaces
        } else {
            Divider::Csv(if header.contains(';') { b';' } else { b',' })
        };
        let heads = match divider {
            Divider::Spaces => pattern!(r"\s*\t\s*|\s\s+").split(header).map(str::to_owned).collect(),
            _ => table::split(header, divider),
        };
        let column = |head: &String| {
            let head = head.to_lowercase();
            let head = head.trim_end_matches('.');
            HEADS
                .iter()
                .find(|(_, names)| format!(",{names},").contains(&format!(",{head},")))
                .map(|&(column, _)| column)
        };
        let columns: Vec<Column> = heads.iter().map(column).collect::<Option<_>>()?;
        let has = |column| columns.contains(&column);
        let is_complete = [Column::From, Column::Read, Column::To].into_iter().all(has)
            && (has(Column::Pop) || !has(Column::Push))
            && (has(Column::Shift) || !has(Column::Write))
            && !(has(Column::Pop) && has(Column::Shift));
        (is_complete && columns.iter().all_unique()).then_some(MoveList { divider, columns })
    }

    /// The cells of a line that has one under each head.
    pub(super) fn cells(&self, line: &str) -> Option<Cells> {
        let cells = table::split(line, self.divider);
        let is_prose = self.divider == Divider::Spaces
            && !line.contains('\t')
            && !line.contains("  ")
            && line.len() > 4 * cells.len();
        if cells.len() != self.columns.len()
            || is_prose
            || self.divider == Divider::Spaces && line.contains([':', '='])
        {
            return None;
        }
        let cell =
            |wanted| self.columns.iter().position(|&column| column == wanted).map(|at| cells[at].clone());
        Some(Cells {
            from: cell(Column::From)?,
            read: cell(Column::Read)?,
            to: cell(Column::To)?,
            pop: cell(Column::Pop),
            push: cell(Column::Push),
            write: cell(Column::Write),
            shift: cell(Column::Shift),
        })
    }
}
