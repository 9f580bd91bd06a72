//! A host's main thread, which embeds the plugin's window in one of its own.

use std::cell::Cell;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clack_extensions::gui::{
    GuiApiType, GuiConfiguration, GuiSize, HostGui, HostGuiImpl, PluginGui, Window,
};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::state::{HostState, HostStateImpl, PluginState};
use clack_host::prelude::*;
use egui::{Vec2, vec2};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, ImageFormat, WindowClass};
use x11rb::rust_connection::RustConnection;

use super::audio::{Audio, BLOCK, Processor, SAMPLE_RATE, THREAD, Take};

const PATIENCE: Duration = Duration::from_secs(60);

pub struct Handlers;

#[derive(Default)]
pub struct Project {
    has_changed: Cell<bool>,
}

impl HostHandlers for Handlers {
    type Shared<'a> = Self;
    type MainThread<'a> = Project;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Self) {
        builder.register::<HostGui>().register::<HostParams>().register::<HostState>();
    }
}

/// The main thread calls back all the time, and the parent window is as large as the screen.
impl SharedHandler<'_> for Handlers {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl MainThreadHandler<'_> for Project {}

impl HostStateImpl for Project {
    fn mark_dirty(&self) {
        self.has_changed.set(true);
    }
}

impl HostParamsImplShared for Handlers {
    fn request_flush(&self) {}
}

impl HostParamsImplMainThread for Project {
    fn rescan(&self, _: ParamRescanFlags) {}
    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

impl HostGuiImpl for Handlers {
    fn resize_hints_changed(&self) {}
    fn closed(&self, _: bool) {}

    fn request_resize(&self, _: GuiSize) -> Result<(), HostError> {
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
}

pub struct Daw {
    instance: PluginInstance<Handlers>,
    gui: PluginGui,
    state: PluginState,
    display: RustConnection,
    parent: u32,
    thread: Option<JoinHandle<Result<(Processor, Take)>>>,
}

impl Daw {
    pub fn load(library: &Path) -> Result<Self> {
        // SAFETY: loading a library runs its code, and this one is the project's own.
        #[allow(unsafe_code)]
        let entry = unsafe { PluginEntry::load(library) }?;
        let host = HostInfo::new("Cantoria's window check", "Cantoria", "", "1")?;
        let mut instance = PluginInstance::new(
            |_| Handlers,
            |_| Project::default(),
            &entry,
            c"cantoria.choir",
            &host,
        )?;
        let plugin = instance.plugin_handle();
        let (gui, state) =
            plugin.get_extension().zip(plugin.get_extension()).context("it has no window")?;

        let (display, screen) = x11rb::connect(None).context("there is no display")?;
        let (screen, parent) = (&display.setup().roots[screen], display.generate_id()?);
        let (width, height) = (screen.width_in_pixels, screen.height_in_pixels);
        let black = CreateWindowAux::new().background_pixel(screen.black_pixel);
        display.create_window(
            0,
            parent,
            screen.root,
            0,
            0,
            width,
            height,
            0,
            WindowClass::INPUT_OUTPUT,
            0,
            &black,
        )?;
        display.map_window(parent)?.check()?;
        Ok(Self { instance, gui, state, display, parent, thread: None })
    }

    fn activate(&mut self) -> Result<Processor> {
        let (min_frames_count, max_frames_count) = (1, BLOCK as u32);
        let configuration = PluginAudioConfiguration {
            sample_rate: SAMPLE_RATE,
            min_frames_count,
            max_frames_count,
        };
        Ok(self.instance.activate(|_, _| (), configuration)?)
    }

    pub fn play(&mut self, plays_chords: bool) -> Result<Arc<Audio>> {
        let (processor, audio) = (self.activate()?, Arc::new(Audio::default()));
        let (thread, own) = (std::thread::Builder::new().name(THREAD.into()), audio.clone());
        self.thread = Some(thread.spawn(move || own.run(processor, plays_chords, None))?);
        Ok(audio)
    }

    pub fn stop(&mut self, audio: Arc<Audio>) -> Result<Take> {
        audio.should_stop.store(true, SeqCst);
        let ended = self.thread.take().and_then(|thread| thread.join().ok());
        let (processor, take) = ended.context("the audio thread panicked")??;
        self.instance.deactivate(processor);
        Ok(take)
    }

    /// The chords, as fast as they can be sung.
    pub fn render(&mut self, blocks: usize) -> Result<Take> {
        let (processor, take) = Audio::default().run(self.activate()?, true, Some(blocks))?;
        self.instance.deactivate(processor);
        Ok(take)
    }

    pub fn open(&mut self) -> Result<()> {
        let plugin = self.instance.plugin_handle();
        self.gui
            .create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })?;
        // SAFETY: the parent lasts as long as `self`.
        #[allow(unsafe_code)]
        unsafe { self.gui.set_parent(&plugin, Window::from_x11_handle(self.parent.into())) }?;
        Ok(self.gui.show(&plugin)?)
    }

    pub fn close(&mut self) -> Result<()> {
        self.gui.hide(&self.instance.plugin_handle())?;
        self.gui.destroy(&self.instance.plugin_handle());
        Ok(())
    }

    pub fn idle(&mut self, seconds: f64) {
        let start = Instant::now();
        while start.elapsed().as_secs_f64() < seconds {
            self.instance.call_on_main_thread_callback();
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    pub fn until(&mut self, what: &str, is_so: impl Fn(&mut Self) -> bool) -> Result<()> {
        self.quietly_until(what, is_so).inspect(|()| println!("ok: {what}"))
    }

    pub fn quietly_until(&mut self, what: &str, is_so: impl Fn(&mut Self) -> bool) -> Result<()> {
        let start = Instant::now();
        while !is_so(self) {
            ensure!(start.elapsed() < PATIENCE, "failed: {what}");
            self.idle(0.05);
        }
        Ok(())
    }

    pub fn is_marked_as_changed(&mut self) -> bool {
        self.instance.access_handler(|project| project.has_changed.get())
    }

    pub fn state(&mut self) -> String {
        let mut bytes = Vec::new();
        self.state.save(&self.instance.plugin_handle(), &mut bytes).expect("the state is saved");
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Gives the size of the plugin's window, as the display has it.
    pub fn size(&self) -> Option<Vec2> {
        let child = *self.display.query_tree(self.parent).ok()?.reply().ok()?.children.first()?;
        let geometry = self.display.get_geometry(child).ok()?.reply().ok()?;
        Some(vec2(geometry.width.into(), geometry.height.into()))
    }

    /// Whether the name at the top left can be seen.
    pub fn is_drawn(&mut self) -> bool {
        let image =
            self.display.get_image(ImageFormat::Z_PIXMAP, self.parent, 50, 15, 100, 25, 0xFF_FFFF);
        let image = image.ok().and_then(|image| image.reply().ok());
        image.is_some_and(|image| image.data.iter().filter(|&&byte| byte > 200).count() > 300)
    }

    /// The share of a core that all but the host's own two threads use over this time.
    pub fn window_cpu_share(&mut self, seconds: f64) -> f64 {
        let used = || {
            let threads = std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
            let each = threads
                .filter(|thread| thread.file_name() != *std::process::id().to_string())
                .filter_map(|thread| {
                    let read = |file| std::fs::read_to_string(thread.path().join(file)).ok();
                    read("comm").filter(|name| name.trim() != THREAD)?;
                    read("schedstat")?.split(' ').next()?.parse::<f64>().ok()
                });
            each.sum::<f64>() * 1e-9
        };
        let before = used();
        self.idle(seconds);
        (used() - before) / seconds
    }
}
