//! The instructor's page for one student: each answer beside what was found in it.

use maud::{Markup, html};

use crate::report::graded::Graded;
use crate::report::table::label;
use crate::view::result::{badge, findings};

pub(in crate::report) fn page(graded: &Graded, student: usize) -> Markup {
    let (course, handed, exhibits) =
        (graded.course, &graded.submissions.students[student], &graded.exhibits[student]);
    let student = &graded.class.students[student];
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
                    div { @for (file, exhibit) in answers.files.iter().zip(&exhibits[index]) { p.quiet { code { (file.path) } } (exhibit.view) } }
                    div { (findings(result)) }
                }
            }
        }
    };
    super::page(&label(student), html! { link rel="stylesheet" href="style.css"; }, body)
}
