//! Has `hayro` draw a part of a page.

use std::sync::Arc;

use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning, TransformExt};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{PixmapMut, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};

use super::pictures::UNDECODED;
use crate::input::drawing::{Omissions, View};
use crate::input::{Error, guard};

/// A page, with all that interpreting it takes.
pub struct Sheet<'a> {
    pub page: &'a Page<'a>,
    /// From the page's own units to points from its top left.
    pub to_points: Affine,
    pub settings: InterpreterSettings,
    pub omissions: Arc<Omissions>,
    cache: RenderCache<'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(page: &'a Page<'a>, user_unit: f32, omissions: Arc<Omissions>) -> Self {
        let noted = Arc::clone(&omissions);
        let warning_sink = Arc::new(move |warning| match warning {
            InterpreterWarning::ImageDecodeFailure => noted.lose(UNDECODED),
            InterpreterWarning::UnsupportedFont => {
                noted.leave_out("text in a font that does not load")
            }
            _ => noted.leave_out("an annotation whose appearance does not load"),
        });
        Self {
            page,
            to_points: Affine::scale(user_unit.into()) * page.initial_transform(true).to_kurbo(),
            settings: InterpreterSettings {
                warning_sink,
                ..InterpreterSettings::default()
            },
            omissions,
            cache: RenderCache::new(),
        }
    }

    /// In RGBA, on white.
    pub fn draw(&self, view: View) -> Result<Vec<u8>, Error> {
        let (width, height) = view.size();
        let mut pixels = guard::zeroed(4 * u64::from(width) * u64::from(height))?;
        let (width, height) = (width as u16, height as u16);
        let origin: (f64, f64) = (-view.area.min.as_dvec2()).into();
        let map = Affine::scale(view.scale.into()) * Affine::translate(origin) * self.to_points;
        let settings = RenderSettings {
            // It would shift the modules of a code that is set in a font.
            hinting: false,
            ..RenderSettings::default()
        };
        let mut scene = RenderContext::new(width, height);
        hayro::render_into(
            self.page,
            &self.cache,
            &self.settings,
            &settings,
            &mut scene,
            map,
        );
        scene.flush();
        let target = PixmapMut::new(width, height, &mut pixels);
        let target =
            target.ok_or_else(|| Error::corrupt("the page has no size that can be drawn"))?;
        let on_white = RasterizerSettings {
            target_init: TargetInit::Clear(WHITE),
            ..RasterizerSettings::default()
        };
        scene.render_with(target, &mut Resources::default(), on_white);
        Ok(pixels)
    }
}
