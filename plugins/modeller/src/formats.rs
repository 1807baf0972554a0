//! The files that the modeller writes.

use crate::Figure;

const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333"];
/// The side of the picture and its margin, in pixels.
const SIDE: f64 = 640.0;
const MARGIN: f64 = 20.0;

fn of_dimension(figures: &[Figure], dimension: usize) -> impl Iterator<Item = &Figure> + Clone {
    figures.iter().filter(move |figure| figure.vertices.first().is_some_and(|vertex| vertex.len() == dimension))
}

/// The figures in the plane.
pub fn svg(figures: &[Figure]) -> String {
    let plane = of_dimension(figures, 2);
    let ends = |axis: usize| {
        let values = plane.clone().flat_map(|figure| &figure.vertices).map(|vertex| vertex[axis]);
        values.fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
    };
    let ([left, right], [bottom, top]) = (ends(0), ends(1));
    let scale = (SIDE - 2.0 * MARGIN) / (right - left).max(top - bottom).max(1e-300);
    let mut text = format!("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {SIDE} {SIDE}\">\n");
    text += "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
    for (figure, colour) in plane.clone().zip(COLOURS.iter().cycle()) {
        let place = |index: usize| {
            let vertex = &figure.vertices[index];
            [vertex[0] - left.midpoint(right), bottom.midpoint(top) - vertex[1]].map(|x| SIDE / 2.0 + scale * x)
        };
        let line = |line: &[usize; 2]| {
            let [[x, y], [u, v]] = line.map(place);
            format!("M{x:.2} {y:.2}L{u:.2} {v:.2}")
        };
        let mark = |[x, y]: [f64; 2]| format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"5\"/>");
        let name = figure.name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        text += &format!(
            "<g fill=\"{colour}\"><title>{}</title><path stroke=\"{colour}\" stroke-width=\"2\" d=\"{}\"/>{}</g>\n",
            name.replace(char::is_control, "?"),
            figure.lines.iter().map(line).collect::<String>(),
            figure.marks.iter().map(|&index| mark(place(index))).collect::<String>(),
        );
    }
    text + "</svg>\n"
}

/// The figures in space, each as an object.
pub fn obj(figures: &[Figure]) -> String {
    let (mut text, mut first) = (String::new(), 1);
    for figure in of_dimension(figures, 3) {
        // A backslash would join the next line to the name.
        text += &format!("o {}\n", figure.name.replace(|c: char| c == '\\' || c.is_control(), "_"));
        text.extend(figure.vertices.iter().map(|vertex| format!("v {} {} {}\n", vertex[0], vertex[1], vertex[2])));
        text.extend(figure.triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", first + a, first + b, first + c)));
        text.extend(figure.lines.iter().map(|[a, b]| format!("l {} {}\n", first + a, first + b)));
        text.extend(figure.marks.iter().map(|a| format!("p {}\n", first + a)));
        first += figure.vertices.len();
    }
    text
}
