//! The instructor's page for one student: each answer beside what was found in it.

use maud::{Markup, html};

use super::{answer, badge, findings};
use crate::exercise::course::Course;
use crate::grading::result::StudentResult;
use crate::grading::submissions::Student;
use crate::report::table::label;

pub(in crate::report) fn page(course: &Course, student: &StudentResult, handed: &Student) -> Markup {
    let body = html! {
        p { a href="../index.html" { "← " (course.title) } }
        h1 { (label(student)) }
        p.quiet {
            (student.score) " of " (student.points) " points"
            @if let Some(time) = &student.submitted { ", handed in " (time) }
            @if student.late { " " span.badge.undecided { "late" } }
        }
        @for (index, ((exercise, result), answers)) in course.exercises.iter().zip(&student.results).zip(&handed.answers).enumerate() {
            section.card id={ "e" (index) } {
                h2 { (exercise.title()) " " (badge(result.verdict)) span.points { (result.score) " / " (result.points) } }
                div.columns {
                    div { @for file in &answers.files { p.quiet { code { (file.path) } } (answer(exercise, file)) } }
                    div { (findings(result)) }
                }
            }
        }
    };
    super::page(&label(student), html! { link rel="stylesheet" href="style.css"; }, body)
}
