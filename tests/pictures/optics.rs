//! What the lens and the sensor do: blur, and modules of any size.

use fastrand::Rng;
use qrmend::image::{GrayImage, imageops};
use qrmend::{Damage, Encoder, Level};

use crate::camera::Camera;
use crate::check::{assert_only, assert_read, full_code, scan};
use crate::print::{Print, any_direction};

#[test]
fn out_of_focus() {
    assert_read("4", Level::M, |print, rng| {
        Camera::new(5.0, rng).defocus(0.52).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn shaken() {
    assert_read("4", Level::M, |print, rng| {
        let camera = Camera::new(4.0, rng).shake(1.7 * any_direction(rng));
        camera.shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn blurred_until_the_finders_are_gone() {
    assert_read("3", Level::Q, |print, rng| {
        Camera::new(5.0, rng)
            .defocus(0.9)
            .noise(0.005)
            .shoot(&print)
    })
    .where_rqrr_fails();
}

/// An editor blurs greys, not light, and has blacker ink than any print.
#[test]
fn blurred_in_an_editor() {
    let code = Encoder::new()
        .level(Level::Q)
        .encode("https://example.org/1-2-3")
        .unwrap();
    let mut page = GrayImage::from_pixel(230, 230, [255].into());
    imageops::replace(&mut page, &code.to_image(5), 20, 20);
    for damage in [
        Damage::new().blur(0.9),
        Damage::new().defocus(2.0),
        Damage::new().motion(5.0),
    ] {
        let worn = damage.apply(&page.clone().into()).unwrap();
        assert_only(&scan(worn), &code, &format!("{damage:?}"));
    }
}

#[test]
fn smeared_over_five_modules() {
    assert_read("3", Level::M, |print, rng| {
        let camera = Camera::new(4.0, rng).shake(5.0 * any_direction(rng));
        camera.margin(9.0).noise(0.005).shoot(&print)
    })
    .where_rqrr_fails();
}

#[test]
fn modules_of_little_more_than_a_pixel() {
    for module_pixels in [1.3, 1.5] {
        assert_read("3", Level::M, |print, rng| {
            Camera::new(module_pixels, rng).shoot(&print)
        })
        .where_rqrr_fails();
    }
}

#[test]
fn modules_of_up_to_hundreds_of_pixels() {
    let rng = &mut Rng::with_seed(0);
    let code = full_code("1", Level::M, rng);
    for module_pixels in [13.0, 47.0] {
        let camera = Camera::new(module_pixels, rng).turned(4.0).margin(1.0);
        let picture = camera.noise(0.08).shoot(&Print::of(&code));
        assert_only(&scan(picture), &code, &format!("{module_pixels} px"));
    }
    assert_only(&scan(code.to_image(200)), &code, "200 px");
}

#[test]
fn modules_of_exactly_one_pixel_at_every_version() {
    let rng = &mut Rng::with_seed(0);
    for version in (1..=40).map(|number| number.to_string()) {
        let code = full_code(&version, Level::L, rng);
        assert_only(&scan(code.to_image(1)), &code, &version);
    }
}

#[test]
fn hundreds_of_codes_on_a_sheet() {
    const COLUMNS: u32 = 20;
    const ROWS: u32 = 15;
    const PITCH: u32 = 75;
    let rng = &mut Rng::with_seed(0);
    let mut sheet = GrayImage::new(COLUMNS * PITCH, ROWS * PITCH);
    let mut labels = Vec::new();
    for place in 0..COLUMNS * ROWS {
        let label = format!("label {place}");
        let code = qrmend::Encoder::new().encode(&label).unwrap();
        let camera = Camera::new(2.8, rng).turned(90.0 * rng.u8(0..4) as f32 + 2.0);
        let picture = camera.margin(3.0).shoot(&Print::of(&code));
        let (x, y) = (place % COLUMNS * PITCH, place / COLUMNS * PITCH);
        imageops::replace(&mut sheet, &picture, x.into(), y.into());
        labels.push(label);
    }
    let found = scan(sheet);
    let texts = Vec::from_iter(found.iter().map(|found| found.text().unwrap()));
    assert_eq!(texts, labels, "each once, row by row");
}
