//! Inputs of O(n) bytes on which a literal reading of the standard takes quadratic time.
//!
//! The benchmark in `bench/speed` includes this file and times the same shapes.

/// A name, and the input for a given n.
pub type Shape = (&'static str, fn(usize) -> String);

/// `n` copies of `template`, each with its number in place of `#`.
fn each(template: &str, n: usize) -> String {
    (0..n).map(|i| template.replace('#', &i.to_string())).collect()
}

const SELECT: &str = "<select><button><selectedcontent></selectedcontent></button>";

/// The shapes that the benchmark also gives to other parsers.
pub const BASIC: &[Shape] = &[
    ("flat", |n| "<p>x</p>".repeat(n)),
    ("deep_div", |n| "<div>".repeat(n)),
    ("deep_span_end_p", |n| "<span>".repeat(n) + &"</p>".repeat(n)),
    ("distinct_formatting", |n| each("<b id=#>", n)),
    ("repeated_a", |n| "<a>".repeat(n)),
    ("many_attrs", |n| format!("<div{}>", each(" a#=1", n))),
    ("li_under_divs", |n| "<div>".repeat(n) + &"<li></li>".repeat(n)),
    ("foster", |n| format!("<table>{}", "x<br>".repeat(n))),
    ("foster_text", |n| format!("<table>{}", "x<!---->".repeat(n))),
    ("options_selectedcontent", |n| format!("{SELECT}{}</select>", "<option>x</option>".repeat(n))),
    ("selected_options_selectedcontent", |n| {
        format!("{SELECT}{}</select>", "<option selected>x</option>".repeat(n))
    }),
    ("nested_template", |n| "<template>".repeat(n)),
    ("svg_stray_end", |n| "<svg>".repeat(n) + &"</x>".repeat(n)),
    ("body_attrs", |n| each("<body a#=1>", n)),
    ("body_same_attr", |n| each("<body a=#>", n)),
];

/// Shapes aimed at the indexes that make the basic ones linear.
pub const FURTHER: &[Shape] = &[
    ("distinct_names", |n| each("<x#>", n)),
    ("duplicate_attrs", |n| format!("<div{0}{0}>", each(" a#", n / 2))),
    ("many_attrs_then_few", |n| {
        let few = format!("<br{}>", each(" a#", 40));
        format!("<br{}>{}", each(" a#", n), few.repeat(n / 40))
    }),
    ("equal_formatting", |n| "<b id=1>".repeat(n)),
    ("wide_formatting_then_equal", |n| {
        format!("<b{}>", each(" a#", n / 4)).repeat(3) + &"<b>".repeat(n)
    }),
    ("formatting_then_ends", |n| each("<b id=#>", n) + &"</i>".repeat(n) + &"</b>".repeat(n)),
    ("formatting_out_of_scope", |n| format!("<b><table>{}{}", "<i>".repeat(n), "</b>".repeat(n))),
    ("adoption_ladder", |n| format!("<b>{}{}", "<div>".repeat(n), "</b>".repeat(n / 8))),
    ("adoption_wide_block", |n| {
        format!("{}<div>{}{}", each("<b id=#>", n), "<br>".repeat(n), "</b>".repeat(n))
    }),
    ("adoption_over_spans", |n| format!("<b>{}<div></b>", "<span>".repeat(n))),
    ("adoption_around_options", |n| {
        format!("<select><b>{}{}", "<div>".repeat(n), "<option></option></b>".repeat(n / 8))
    }),
    ("nested_tables", |n| "<table><tr><td>".repeat(n / 4)),
    ("tables_under_divs", |n| "<div>".repeat(n) + &"<table></table>".repeat(n)),
    ("foster_under_divs", |n| "<div>".repeat(n) + "<table>" + &"x<tr>".repeat(n)),
    ("foster_rewritten_text", |n| format!("<table>{}", "&lt;<tr a=&lt;>".repeat(n))),
    ("foreign_end_under_html", |n| {
        format!("<svg><x><desc><p><svg>{}{}", "<g>".repeat(n), "</x>".repeat(n))
    }),
    ("forms_under_divs", |n| "<div>".repeat(n) + &"<form></form>".repeat(n)),
    ("body_ends_under_divs", |n| "<div>".repeat(n) + &"</body>x".repeat(n)),
    ("options_under_divs", |n| format!("{SELECT}{}{}", "<div>".repeat(n), "<option>".repeat(n))),
    ("selects_under_divs", |n| "<div>".repeat(n) + &"<select><option></select>".repeat(n)),
    ("shadow_hosts", |n| "<div><template shadowrootmode=open>".repeat(n / 2)),
    ("templates_in_long_name", |n| {
        let template = "<template shadowrootmode=open></template>";
        format!("<{}>{}", "x".repeat(n), template.repeat(n / 4))
    }),
    ("patches_in_order", |n| each("<p><?marker name='#'></p><template for=#>x</template>", n / 4)),
    ("patches_out_of_scope", |n| {
        let patch = "<p><template for=a></template></p>";
        format!("{}<?marker name='a'>{}", "<div>".repeat(n), patch.repeat(n / 4))
    }),
    ("scripts", |n| "<script></script>".repeat(n)),
    ("long_tag_name", |n| format!("<{}>", "aB".repeat(8 * n))),
    ("long_attribute", |n| format!("<p a='{}'>", "x&amp;".repeat(n))),
    ("long_comment", |n| format!("<!--{}", "<!-- --!".repeat(n))),
    ("long_reference", |n| format!("&{0};&#{0};", "0".repeat(8 * n))),
    ("long_raw_end_tag", |n| format!("<title></{}", "a".repeat(8 * n))),
    ("escaped_script", |n| format!("<script><!--{}", "<script></script>".repeat(n))),
    ("carriage_returns", |n| "<br>\r\n".repeat(n)),
];

/// Names in no order, so that each costs a cache miss once there are very many.
pub const SCATTERED: &[Shape] = &[("scattered_attrs", |n| {
    let attribute = |i: usize| format!(" {:08x}", (i as u32).wrapping_mul(0x9E37_79B1));
    format!("<div{}>", (0..n).map(attribute).collect::<String>())
})];

/// Shapes on which a rule is quadratic here too, and meets the work limit.
#[allow(dead_code, reason = "the benchmark has no use for them")]
pub const SEARCHING: &[Shape] = &[
    ("rival_markers", |n| {
        let (markers, patch) = ("<?marker name='a'>".repeat(n), "<template for=a></template>");
        "<br>".repeat(n) + &markers + &patch.repeat(n)
    }),
    ("adoption_in_select", |n| {
        let (blocks, ends) = ("<div>".repeat(n), "</b>".repeat(n / 8));
        format!("{SELECT}<b>{blocks}<option>x</option>{ends}")
    }),
    ("many_selectedcontents", |n| {
        let contents = "<selectedcontent></selectedcontent>".repeat(n);
        format!("<select>{contents}{}", "<option selected>".repeat(n))
    }),
];

/// Each `<p>x` reopens all n formatting elements, so the tree has n² nodes.
pub fn reconstruct(n: usize) -> String {
    format!("<p>{}{}", each("<b id=#>", n), "<p>x".repeat(n))
}
