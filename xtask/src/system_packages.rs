//! Makes sure that the system packages which a task needs are installed.
//!
//! On Debian and Ubuntu, missing packages are installed with `apt-get`. On other Linux systems,
//! they are listed for the user to install. macOS and Windows come with a webview, and are not
//! checked.

use anyhow::{Result, bail};

use crate::postgres;
use crate::process::{CommandExt, command, is_root_user, path_folders};

/// What the packages are needed for. Each purpose also needs the packages of the purposes that
/// are listed before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Purpose {
    Build,
    Test,
    Bench,
}

struct Package {
    debian_name: &'static str,
    provides: Provides,
    needed_for: Purpose,
}

/// The part of a package by which any Linux system can tell whether the package is installed.
enum Provides {
    /// A program on the `PATH`.
    Program(&'static str),
    /// A library's development files, by the name that pkg-config knows.
    Library(&'static str),
    /// PostgreSQL's server programs, which need not be on the `PATH`.
    Postgres,
}

const PACKAGES: [Package; 16] = [
    package("build-essential", Provides::Program("cc"), Purpose::Build),
    package("pkg-config", Provides::Program("pkg-config"), Purpose::Build),
    package("libwebkit2gtk-4.1-dev", Provides::Library("webkit2gtk-4.1"), Purpose::Build),
    package("libdbus-1-dev", Provides::Library("dbus-1"), Purpose::Build),
    package("librsvg2-dev", Provides::Library("librsvg-2.0"), Purpose::Build),
    package("webkit2gtk-driver", Provides::Program("WebKitWebDriver"), Purpose::Test),
    package("xvfb", Provides::Program("Xvfb"), Purpose::Test),
    package("dbus", Provides::Program("dbus-daemon"), Purpose::Test),
    package("openbox", Provides::Program("openbox"), Purpose::Test),
    package("xdotool", Provides::Program("xdotool"), Purpose::Test),
    package("procps", Provides::Program("kill"), Purpose::Test),
    package("gnome-keyring", Provides::Program("gnome-keyring-daemon"), Purpose::Test),
    package("faketime", Provides::Program("faketime"), Purpose::Test),
    package("postgresql", Provides::Postgres, Purpose::Test),
    package("sqlite3", Provides::Program("sqlite3"), Purpose::Bench),
    package("python3-venv", Provides::Program("python3"), Purpose::Bench),
];

const fn package(debian_name: &'static str, provides: Provides, needed_for: Purpose) -> Package {
    Package { debian_name, provides, needed_for }
}

impl Provides {
    fn is_present(&self) -> bool {
        match self {
            Self::Program(name) => is_on_path(name),
            Self::Library(name) => {
                command("pkg-config --exists").arg(name).stdout_if_successful().is_some()
            }
            Self::Postgres => postgres::program_folder().is_some(),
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

/// Installs the packages that `purpose` needs. Without `apt-get`, fails with a list of the missing
/// packages.
pub(crate) fn ensure_installed(purpose: Purpose) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let missing: Vec<&Package> = PACKAGES
        .iter()
        .filter(|package| package.needed_for <= purpose && !package.provides.is_present())
        .collect();
    if missing.is_empty() {
        return Ok(());
    }

    if !is_on_path("apt-get") {
        let list = describe_packages(&missing);
        bail!("install these with your system's package manager, then try again:{list}");
    }
    install_with_apt(&missing)
}

fn is_on_path(program: &str) -> bool {
    path_folders().iter().any(|folder| folder.join(program).is_file())
}

/// Describes each package on an indented line of its own.
fn describe_packages(packages: &[&Package]) -> String {
    let mut list = String::new();
    for Package { debian_name, provides, .. } in packages {
        list += &format!("\n  {} (Debian calls it {debian_name})", provides.describe());
    }
    list
}

fn install_with_apt(packages: &[&Package]) -> Result<()> {
    let names: Vec<&str> = packages.iter().map(|package| package.debian_name).collect();
    let names = names.join(" ");
    eprintln!("Installing the system packages that are missing: {names}");

    let sudo = if is_root_user() { "" } else { "sudo" };
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get");
    if let Err(error) = command(&format!("{apt} update")).run() {
        eprintln!("{error}; going on with the package lists at hand.");
    }
    command(&format!("{apt} install --yes --no-install-recommends {names}")).run()
}
