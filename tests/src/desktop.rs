use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::ops::Deref;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use fantoccini::ClientBuilder;
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::json;

use crate::{Sandbox, Window, binary, wait_until};

pub(crate) const BUS: &str = "DBUS_SESSION_BUS_ADDRESS";

/// It starts none of the services that this machine happens to have.
const BARE_BUS: &str = r#"<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen><policy context="default">
    <allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/></policy></busconfig>"#;

/// A sandbox with an X server and a window manager of its own, whether or not the machine has a display.
pub struct Desktop {
    _window_manager: Process,
    _server: Process,
    display: String,
    has_keychain: bool,
    sandbox: Sandbox,
}

impl Desktop {
    pub fn start() -> Result<Self> {
        let mut server = Process::spawn(
            Command::new("Xvfb")
                .args("-displayfd 1 -screen 0 1440x1000x24 -nolisten tcp -noreset".split(' '))
                .stdout(Stdio::piped()),
        )?;
        let number = server.first_line()?;
        let (display, sandbox) = (format!(":{number}"), Sandbox::new()?);
        // The first key changes the keyboard's map, and openbox misses shortcuts while it takes that up.
        let typed = command_on(&display, sandbox.home(), "xdotool").args(["key", "shift"]).status();
        ensure!(
            typed.context("cannot start xdotool: use `cargo xtask test`")?.success(),
            "xdotool failed"
        );
        let window_manager = Process::spawn(&mut command_on(&display, sandbox.home(), "openbox"))?;
        Ok(Self {
            _window_manager: window_manager,
            _server: server,
            display,
            has_keychain: false,
            sandbox,
        })
    }

    /// Gives each launch from now on GNOME's keychain, unlocked.
    pub fn with_keychain(self) -> Self {
        Self { has_keychain: true, ..self }
    }

    /// Starts Kartei, with the home folder as its working directory.
    pub async fn launch(&self, arguments: &[&str]) -> Result<Window<'_>> {
        self.launch_program(&binary("kartei")?, arguments, &[]).await
    }

    /// Each launch has a session bus of its own, so it is never taken for a second one.
    pub async fn launch_program(
        &self,
        program: &Path,
        arguments: &[&str],
        environment: &[(&str, String)],
    ) -> Result<Window<'_>> {
        let mut bus = Process::spawn(
            self.command("dbus-daemon")
                .args(["--nofork", "--print-address", "--config-file"])
                .arg(self.write(".config/bus.conf", BARE_BUS)?)
                .stdout(Stdio::piped()),
        )?;
        let (address, port) =
            (bus.first_line()?, TcpListener::bind("127.0.0.1:0")?.local_addr()?.port());
        let keychain =
            if self.has_keychain { Some(self.start_keychain(&address).await?) } else { None };
        let mut driver = self.command("WebKitWebDriver");
        driver
            .arg(format!("--port={port}"))
            .envs(environment.iter().cloned())
            .env(BUS, &address)
            .env("TAURI_WEBVIEW_AUTOMATION", "true");
        let driver = Process::spawn(&mut driver)?;
        wait_until(async || Ok(std::net::TcpStream::connect(("127.0.0.1", port))?)).await?;

        let options = [(
            "webkitgtk:browserOptions".to_owned(),
            json!({ "binary": program, "args": arguments }),
        )];
        let mut builder = ClientBuilder::new(HttpConnector::new());
        let client = builder
            .capabilities(options.into_iter().collect())
            .connect(&format!("http://127.0.0.1:{port}"))
            .await?;
        Ok(Window::new(
            self,
            client,
            address,
            [driver].into_iter().chain(keychain).chain([bus]).collect(),
        ))
    }

    /// Sends real input through the X server, as a person's keyboard and mouse do.
    pub fn xdotool(&self, arguments: &[&str]) -> Result<String> {
        let output = self.command("xdotool").args(arguments).stdout(Stdio::piped()).output()?;
        ensure!(output.status.success(), "xdotool {arguments:?} failed");
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    /// Waits for the window with exactly this title to have the keyboard.
    pub async fn active_window(&self, title: &str) -> Result<()> {
        wait_until(async || {
            let active = self.active_title()?;
            ensure!(active == title, "the active window is {active:?}, not {title:?}");
            Ok(())
        })
        .await
    }

    async fn start_keychain(&self, bus: &str) -> Result<Process> {
        let line =
            "printf password | gnome-keyring-daemon --foreground --unlock --components secrets";
        let keychain = Process::spawn(self.command("sh").args(["-c", line]).env(BUS, bus))?;
        let mut ping = self.command("dbus-send");
        ping.args(
            "--print-reply --dest=org.freedesktop.secrets / org.freedesktop.DBus.Peer.Ping"
                .split(' '),
        )
        .env(BUS, bus);
        wait_until(async || {
            ping.output()?.status.success().then_some(()).context("the keychain has not started")
        })
        .await?;
        Ok(keychain)
    }

    pub(crate) fn active_title(&self) -> Result<String> {
        self.xdotool(&["getactivewindow", "getwindowname"])
    }

    pub(crate) fn command(&self, program: impl AsRef<OsStr>) -> Command {
        command_on(&self.display, self.home(), program)
    }
}

impl Deref for Desktop {
    type Target = Sandbox;

    fn deref(&self) -> &Sandbox {
        &self.sandbox
    }
}

fn command_on(display: &str, home: &Path, program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path))).current_dir(home);
    command
        .stdout(Stdio::null())
        .env("DISPLAY", display)
        .env("HOME", home)
        .env("LANG", "C.UTF-8")
        .env("NO_AT_BRIDGE", "1");
    command
}

/// A child and all that it starts, ended together on drop.
pub(crate) struct Process(Child);

impl Process {
    fn first_line(&mut self) -> Result<String> {
        let mut line = String::new();
        BufReader::new(self.0.stdout.as_mut().context("its output is not piped")?)
            .read_line(&mut line)?;
        ensure!(!line.is_empty(), "process {} did not start", self.0.id());
        Ok(line.trim().to_owned())
    }

    fn spawn(command: &mut Command) -> Result<Self> {
        let child = command.process_group(0).stdin(Stdio::null()).stderr(Stdio::null()).spawn();
        child.map(Self).with_context(|| {
            format!("cannot start {:?}: use `cargo xtask test`", command.get_program())
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let ended = Command::new("kill")
            .args(["-TERM", "--", &format!("-{}", self.0.id())])
            .status()
            .and_then(|_| self.0.wait());
        if let Err(error) = ended {
            eprintln!("process {} may still be running: {error}", self.0.id());
        }
    }
}
