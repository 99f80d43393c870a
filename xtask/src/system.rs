//! System packages: installed on Debian and Ubuntu, named on other Linux systems. macOS and Windows
//! bring their webview with them.

use anyhow::{Result, bail};

use crate::process::{Run, command, is_root};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Purpose {
    Build,
    Test,
    Bench,
}

enum Provides {
    Program(&'static str),
    /// By its name for pkg-config.
    Library(&'static str),
    Postgres,
}

/// By their Debian names.
const PACKAGES: [(&str, Provides, Purpose); 16] = [
    ("build-essential", Provides::Program("cc"), Purpose::Build),
    ("pkg-config", Provides::Program("pkg-config"), Purpose::Build),
    ("libwebkit2gtk-4.1-dev", Provides::Library("webkit2gtk-4.1"), Purpose::Build),
    ("libdbus-1-dev", Provides::Library("dbus-1"), Purpose::Build),
    ("librsvg2-dev", Provides::Library("librsvg-2.0"), Purpose::Build),
    ("webkit2gtk-driver", Provides::Program("WebKitWebDriver"), Purpose::Test),
    ("xvfb", Provides::Program("Xvfb"), Purpose::Test),
    ("dbus", Provides::Program("dbus-daemon"), Purpose::Test),
    ("openbox", Provides::Program("openbox"), Purpose::Test),
    ("xdotool", Provides::Program("xdotool"), Purpose::Test),
    ("procps", Provides::Program("kill"), Purpose::Test),
    ("gnome-keyring", Provides::Program("gnome-keyring-daemon"), Purpose::Test),
    ("faketime", Provides::Program("faketime"), Purpose::Test),
    ("postgresql", Provides::Postgres, Purpose::Test),
    ("sqlite3", Provides::Program("sqlite3"), Purpose::Bench),
    ("python3-venv", Provides::Program("python3"), Purpose::Bench),
];

impl Provides {
    fn is_present(&self) -> bool {
        match self {
            Self::Program(name) => {
                std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
                    .any(|folder| folder.join(name).is_file())
            }
            Self::Library(name) => command("pkg-config --exists").arg(name).answer().is_some(),
            Self::Postgres => crate::postgres::programs().is_some(),
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Program(name) => format!("the program {name}"),
            Self::Library(name) => format!("the development files of {name}"),
            Self::Postgres => "a PostgreSQL server".to_owned(),
        }
    }
}

pub(crate) fn ensure_packages(purpose: Purpose) -> Result<()> {
    let is_missing = |(_, provides, needed_for): &&(&str, Provides, Purpose)| {
        *needed_for <= purpose && !provides.is_present()
    };
    let missing: Vec<_> =
        PACKAGES.iter().filter(|_| cfg!(target_os = "linux")).filter(is_missing).collect();
    if missing.is_empty() {
        return Ok(());
    }
    if !Provides::Program("apt-get").is_present() {
        let list: String = missing
            .iter()
            .map(|(package, provides, _)| {
                format!("\n  {} (Debian calls it {package})", provides.describe())
            })
            .collect();
        bail!("install these with your system's package manager, then try again:{list}");
    }

    let names = missing.iter().map(|(package, ..)| *package).collect::<Vec<_>>().join(" ");
    eprintln!("Installing the system packages that are missing: {names}");
    let sudo = if is_root() { "" } else { "sudo" };
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get");
    if let Err(error) = command(&format!("{apt} update")).run() {
        eprintln!("{error}; going on with the package lists at hand.");
    }
    command(&format!("{apt} install --yes --no-install-recommends {names}")).run()
}
