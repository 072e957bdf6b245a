//! The key as one page that needs no network. It is a numbered list, which its script shows one step at a time.

use super::{Couplet, Key, Lead};
use maud::{DOCTYPE, PreEscaped, html};
use posetbench_text::printable;

impl Key {
    pub fn html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                    title { (printable(&self.title)) }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body {
                    h1 { (printable(&self.title)) }
                    p #preface { (printable(&self.preface.join(" "))) }
                    main #guide hidden {
                        p #place {}
                        h2 #question tabindex="-1" {}
                        div #answers {}
                        nav { button #back { "Back" } button #restart { "Start again" } }
                        h3 { "The way so far" }
                        ul #way {}
                    }
                    button #switch hidden {}
                    ol #steps { @for (number, Couplet { question, leads }) in (1..).zip(&self.entries) {
                        "\n"
                        li id={ "s" (number) } {
                            q { (printable(question)) }
                            @for (answers, lead) in leads {
                                " "
                                span {
                                    i { (printable(answers)) } ": "
                                    @match lead {
                                        Lead::Go(next) => a href={ "#s" (next) } { "go to " (next) },
                                        Lead::End(end) => b { (printable(end)) },
                                    }
                                    "."
                                }
                            }
                        }
                    } }
                    script { (PreEscaped(include_str!("page.js"))) }
                }
            }
        };
        page.into_string()
    }
}
