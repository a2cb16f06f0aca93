//! SVG as design tools and web pages write it.

use qrmend::Encoder;
use qrmend::input::{Options, Warning};

use crate::support::{first, read};
use crate::svg::{each_module, path, svg};

/// The colour in the middle of its picture, and the warnings.
fn middle(body: &str) -> ([u8; 4], Vec<Warning>) {
    let pages = Options::new().open_bytes(svg(body)).unwrap();
    let (picture, warnings) = pages.into_picture().unwrap();
    let picture = picture.into_rgba8();
    (
        picture[(picture.width() / 2, picture.height() / 2)].0,
        warnings,
    )
}

#[test]
fn colours_are_those_that_a_browser_shows() {
    const RED: [u8; 4] = [255, 0, 0, 255];
    for (sheet, attributes) in [
        (
            "",
            "style='fill:blue;fill:color(display-p3 0.9175 0.2003 0.1386)'",
        ),
        ("", "fill='oklch(0.62796 0.25768 29.2339)'"),
        (
            "",
            "style='fill:light-dark(rgb(255, 0, 0), var(--dark, #fff))'",
        ),
        ("", "fill='var(--none, var(--nor, red))'"),
        ("", "style='width:calc(1px * 2);-moz-thing:@;fill:red'"),
        ("rect{fill:var(--ink)} g{--ink:blue}", "style='--ink:red'"),
        (
            ":root{--hue:0 100% 50%} .a{fill:hsl(var(--hue))}",
            "class='a'",
        ),
        (
            ":root{--ink:red} @media (prefers-color-scheme: dark){:root{--ink:blue}} .dark{--ink:blue}",
            "fill='var(--ink)'",
        ),
        (
            "@import 'a;b'; /* } */ @supports (color: red){svg rect{--ink:red}}",
            "fill='var(--ink)'",
        ),
        ("#a{fill:red} .a{fill:blue}", "id='a' class='a' fill='blue'"),
        (".a{fill:red !important}", "class='a' style='fill:blue'"),
    ] {
        let body =
            format!("<style>{sheet}</style><g><rect width='21' height='21' {attributes}/></g>");
        assert_eq!(middle(&body), (RED, vec![]), "{sheet} {attributes}");
    }
}

#[test]
fn a_colour_that_cannot_be_worked_out_is_named_and_the_one_before_it_holds() {
    for colour in ["var(--loop)", "var(--none)", "contrast-color(red)"] {
        let style = format!("--loop:var(--loop) var(--loop);fill:lime;fill:{colour}");
        let (shown, warnings) = middle(&format!("<rect width='21' height='21' style='{style}'/>"));
        let named = Warning::NotDrawn(format!("the colour {colour}"));
        assert_eq!((shown, warnings), ([0, 255, 0, 255], vec![named]));
    }
}

#[test]
fn filters_are_drawn() {
    let shadow = "<filter id='a'><feGaussianBlur stdDeviation='.3' in='SourceAlpha'/>\
        <feComposite in2='SourceAlpha' operator='arithmetic' k2='-1' k3='1'/></filter>\
        <rect x='-4' y='-4' width='29' height='29' fill='white'/>\
        <rect x='-4' y='-4' width='29' height='29' filter='url(#a)'/>";
    assert_eq!(read(svg(&(shadow.to_owned() + &path("")))), ["1 hi"]);
}

#[test]
fn text_is_drawn() {
    let code = Encoder::new().encode("hi").unwrap();
    let lines = (0..21).map(|y| {
        let row = (0..21).map(|x| {
            if code.matrix().is_dark(x, y) {
                "██"
            } else {
                "  "
            }
        });
        format!(
            "<text y='{y}.8' textLength='21'>{}</text>",
            String::from_iter(row)
        )
    });
    let body = format!(
        "<g font-family='monospace' font-size='.85' xml:space='preserve'>{}</g>",
        String::from_iter(lines)
    );
    assert_eq!(read(svg(&body)), ["1 hi"]);
    let letter = "<text x='10.5' y='18' font-size='20' text-anchor='middle' fill='red'>I</text>";
    assert_eq!(middle(letter), ([255, 0, 0, 255], vec![]));
}

#[test]
fn what_is_not_drawn_is_named_only_if_there_is_no_code() {
    for (body, words) in [
        (
            "<text y='9' font-family='Code QR'>ABC</text>",
            "the font \"Code QR\"",
        ),
        ("<text y='9'>中</text>", "the letter '中'"),
        (
            "<foreignObject width='9' height='9'><p>a</p></foreignObject>",
            "HTML",
        ),
    ] {
        let reading = first(svg(body)).unwrap();
        assert!(
            matches!(reading.page().warnings(), [Warning::NotDrawn(what)] if what.contains(words)),
            "{reading:?}"
        );
        let beside = svg(&format!(
            "<g transform='translate(99)'>{body}</g>{}",
            path("")
        ));
        assert_eq!(first(beside).unwrap().page().warnings(), []);
    }
}

#[test]
fn markup_that_was_copied_out_of_a_page_opens() {
    let modules = each_module(|x, y| format!("<use x={x} y={y} xlink:href=\"#a\"></use>"));
    let file = format!(
        "<svg viewbox=\"0 0 21 21\" data-v-1 :class='a' id=b id=c><!-- a -- b --><title>a&nbsp;&copy; & b</title>\
         <sketch:page/><defs><rect id='a' width=\"1\" height=\"1\"/></defs>{modules}</svg></div>"
    );
    assert_eq!(read(file), ["1 hi"]);
}
