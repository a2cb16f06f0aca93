//! The main kinds of picture, each from mild to about as bad as can still be read.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::image::{GrayImage, imageops};
use qrmend::{Code, Encoder, Level};

use crate::camera::Camera;
use crate::print::{GREY, INK, PAPER, Print, any_direction, blot, square, within};

/// Photographs a print with a severity from 0 to 1.
pub type Scene = fn(Print, f32, &mut Rng) -> GrayImage;

pub const KINDS: [(&str, Scene); 14] = [
    ("clean", |print, severity, rng| {
        Camera::new(6.0 - 3.5 * severity, rng).shoot(&print)
    }),
    ("torn", |print, severity, rng| {
        let (corner, reach) = (
            print.finders()[rng.usize(..3)],
            4.0 + 0.2 * severity * print.size().x,
        );
        let print = print.cover(move |at| (at - corner).abs().element_sum() < reach, PAPER);
        Camera::new(4.0, rng).shoot(&print)
    }),
    ("blurred", |print, severity, rng| {
        Camera::new(4.0, rng)
            .defocus(0.55 + 0.4 * severity)
            .noise(0.008)
            .shoot(&print)
    }),
    ("tiny", |print, severity, rng| {
        Camera::new(2.0 - 0.9 * severity, rng)
            .margin(8.0)
            .shoot(&print)
    }),
    ("light on dark", |print, severity, rng| {
        let mut picture = Camera::new(4.0, rng)
            .defocus(0.8 * severity)
            .noise(0.008)
            .shoot(&print);
        imageops::invert(&mut picture);
        picture
    }),
    ("stained", |print, severity, rng| {
        let (stain, tone) = (
            blot(print.size(), 0.05 + 0.2 * severity, rng),
            [INK, GREY, PAPER][rng.usize(..3)],
        );
        Camera::new(4.0, rng).shoot(&print.cover(stain, tone))
    }),
    ("no finders", |print, severity, rng| {
        let finders = print.finders().into_iter();
        let print = finders.fold(print, |print, centre| {
            print.cover(square(centre, 7.0), PAPER)
        });
        Camera::new(5.0 - 2.0 * severity, rng).shoot(&print)
    }),
    ("shaken", |print, severity, rng| {
        let shake = (2.0 + 3.5 * severity) * any_direction(rng);
        Camera::new(4.0, rng)
            .shake(shake)
            .noise(0.008)
            .shoot(&print)
    }),
    ("dim", |print, severity, rng| {
        let print = print.layer(move |_, tone| GREY + (tone - GREY) * (0.12 - 0.06 * severity));
        Camera::new(5.0, rng).noise(0.04).shoot(&print)
    }),
    ("steep", |print, severity, rng| {
        let (squeeze, depth) = (1.5 + 2.5 * severity, 0.4 / print.size().x);
        let camera = Camera::new(7.0, rng)
            .bent(move |at| vec2(at.x * squeeze, at.y) / (1.0 - depth * at.x).max(0.1));
        camera.shoot(&print)
    }),
    ("pipe", |print, severity, rng| {
        let radius = print.size().x / (1.2 + 1.2 * severity);
        let unbend = move |at: Vec2| {
            let angle = (at.x / radius).clamp(-1.0, 1.0).asin();
            vec2(radius * angle, at.y * (1.0 + 0.12 * (1.0 - angle.cos())))
        };
        Camera::new(7.0, rng).bent(unbend).shoot(&print)
    }),
    ("fold", |print, severity, rng| {
        let (fold, slope) = (within(3.0, rng), 0.1 + 0.4 * severity);
        let unbend = move |at: Vec2| {
            vec2(
                at.x + severity * (at.x - fold).max(0.0),
                at.y + slope * (at.x - fold).abs() - 3.0 * slope,
            )
        };
        Camera::new(6.0, rng).margin(9.0).bent(unbend).shoot(&print)
    }),
    ("slipped bands", |print, severity, rng| {
        let shifts: [f32; 16] = std::array::from_fn(|_| within(0.2 + 0.5 * severity, rng));
        let (top, height) = (print.size().y / 2.0, 7.5 + 2.0 * rng.f32());
        let unbend = move |at: Vec2| at + Vec2::X * shifts[((at.y + top) / height) as usize % 16];
        Camera::new(6.0, rng).bent(unbend).shoot(&print)
    }),
    ("feed gaps", |print, severity, rng| {
        let (top, height, gap) = (
            print.size().y / 2.0 + 1.0,
            7.5 + 2.0 * rng.f32(),
            0.3 + 0.6 * severity,
        );
        let unbend = move |at: Vec2| {
            let (bands, into) = (
                (at.y + top).div_euclid(height + gap),
                (at.y + top).rem_euclid(height + gap),
            );
            if into < height {
                at - Vec2::Y * (gap * bands - 1.0)
            } else {
                Vec2::splat(-999.0)
            }
        };
        Camera::new(6.0, rng).margin(9.0).bent(unbend).shoot(&print)
    }),
];

/// A code at level M with a text of its own, from version 2 to 5.
pub fn any_code(rng: &mut Rng) -> Code {
    let text = String::from_iter((0..rng.usize(20..80)).map(|_| rng.lowercase()));
    Encoder::new().level(Level::M).encode(text).unwrap()
}
