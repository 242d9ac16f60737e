//! Downloading packages with the system's `apt-get`, on a state of its own.
//!
//! apt checks every download against Debian's signature. It keeps the machine's settings, which a
//! proxy may need, but sees none of its sources, lists or installed packages.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::unable;
use crate::config::ConfigError;
use crate::host::files::{create_folder, write_whole};
use crate::host::tools::{Progress, answer, run_logged};
use crate::job::{Done, FlowError, Limits};

const UNSUPPORTED_SYSTEM: &str = "lcdgen installs tools only on x86-64 Linux with apt, such as Debian or Ubuntu.\nTo build, put Vivado on the PATH, or Yosys, nextpnr and Project X-Ray (the openXC7 toolchain has all three). To program, get openFPGALoader. `sim` and `emit` need none of them.";
const NO_MIRROR: &str =
    "apt names no Debian mirror on this machine, as is usual on Ubuntu: give one with --mirror URL";
const NO_KEYRING: &str =
    "Debian's signing keys are missing: install the debian-archive-keyring package";

/// The first Debian suite with nextpnr for Xilinx and Project X-Ray.
const SUITE: &str = "forky";
const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";

/// The machine's hooks would act on the machine's own folders.
const SETTINGS: &str = r#"#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
#clear APT::Architectures;
#clear APT::Default-Release;
APT::Update::Error-Mode "any";
APT::Install-Recommends "false";
APT::Install-Suggests "false";
Acquire::Languages "none";
Acquire::Retries "3";
"#;

/// Each of apt's places, and its name in the private folder.
const PLACES: [(&str, &str); 9] = [
    ("Dir::Etc::SourceList", "sources.list"),
    ("Dir::Etc::SourceParts", "empty"),
    ("Dir::Etc::Preferences", "nothing"),
    ("Dir::Etc::PreferencesParts", "empty"),
    ("Dir::State", "."),
    ("Dir::State::Lists", "lists"),
    ("Dir::State::Status", "nothing"),
    ("Dir::Cache", "."),
    ("Dir::Cache::Archives", "archives"),
];

pub struct Apt {
    folder: PathBuf,
    mirror: String,
}

impl Apt {
    /// Checks that this machine can download, and writes nothing yet.
    pub fn new(folder: &Path, mirror: Option<&str>) -> Result<Apt, FlowError> {
        let has_apt = ["apt-get", "dpkg-deb"]
            .iter()
            .all(|name| which::which(name).is_ok());
        if !(cfg!(all(target_os = "linux", target_arch = "x86_64")) && has_apt) {
            return Err(unable(UNSUPPORTED_SYSTEM));
        }
        let mirror = mirror
            .map(str::to_owned)
            .or_else(system_mirror)
            .ok_or_else(|| unable(NO_MIRROR))?;
        if !Path::new(KEYRING).is_file() {
            return Err(unable(NO_KEYRING));
        }
        Ok(Apt {
            folder: folder.to_owned(),
            mirror,
        })
    }

    /// Downloads `packages` and all that they depend on. Returns the archives.
    pub fn download(
        &self,
        packages: &[&str],
        progress: Progress,
    ) -> Result<Vec<PathBuf>, FlowError> {
        for name in ["empty", "lists/partial", "archives/partial"] {
            create_folder(&self.folder.join(name))?;
        }
        let source = format!(
            "deb [signed-by={KEYRING} target=Packages] {} {SUITE} main\n",
            self.mirror
        );
        for (name, text) in [
            ("sources.list", source.as_str()),
            ("apt.conf", SETTINGS),
            ("nothing", ""),
        ] {
            write_whole(self.folder.join(name), text)?;
        }

        progress(&format!("Reading the index of Debian {SUITE}"));
        self.run(&["update"])?;
        // An interrupted install may have left versions that the index has since dropped.
        self.run(&["autoclean"])?;
        progress("Downloading up to 70 MB");
        self.run(&[&["install", "--download-only", "--yes"], packages].concat())?;

        let folder = self.folder.join("archives");
        let entries = fs::read_dir(&folder).map_err(FlowError::reading(&folder))?;
        let paths = entries.flatten().map(|entry| entry.path());
        Ok(paths
            .filter(|path| path.extension().is_some_and(|end| end == "deb"))
            .collect())
    }

    fn run(&self, arguments: &[&str]) -> Result<Done, FlowError> {
        let mut apt = Command::new("apt-get");
        // In English, so that an error's line can be found.
        apt.env("LC_ALL", "C")
            .arg("-c")
            .arg(self.folder.join("apt.conf"));
        for (option, name) in PLACES {
            let mut setting = OsString::from(format!("{option}="));
            setting.push(self.folder.join(name));
            apt.arg("-o").arg(setting);
        }
        run_logged(
            apt.args(arguments),
            &self.folder.join("apt.log"),
            Limits::default(),
        )?
        .succeeded()
    }
}

/// The address becomes one word of a sources list, and must not be able to become more.
pub fn check_mirror(mirror: &str) -> Result<(), ConfigError> {
    let is_url = ["http://", "https://"]
        .iter()
        .any(|scheme| mirror.starts_with(scheme));
    let is_one_word = mirror
        .chars()
        .all(|c| c.is_ascii_graphic() && !"#\"".contains(c));
    (is_url && is_one_word).then_some(()).ok_or_else(|| {
        ConfigError::new(
            format!("{mirror:?}"),
            "it is not a mirror's address: give a URL that starts with http:// or https://",
        )
    })
}

fn system_mirror() -> Option<String> {
    let ask = |selection: &[&str]| {
        let mut apt = Command::new("apt-get");
        apt.args(["indextargets", "--format", "$(RELEASE) $(REPO_URI)"])
            .args(selection);
        answer(&mut apt).ok()
    };
    // apt knows an archive's label only after its first update. Before, the suite's name must do.
    mirror_of(&ask(&["Label: Debian"])?, |_| true).or_else(|| {
        let debian_suites = [
            "bullseye", "bookworm", "trixie", SUITE, "sid", "testing", "unstable",
        ];
        mirror_of(&ask(&["--no-release-info"])?, |suite| {
            debian_suites.contains(&suite)
        })
    })
}

/// The first address in lines of `SUITE ADDRESS` whose suite is wanted. A disc has only its own.
fn mirror_of(targets: &str, is_wanted: impl Fn(&str) -> bool) -> Option<String> {
    // apt's warnings come mixed in.
    let is_address =
        |word: &str| word.contains(":/") && !word.contains(' ') && !word.starts_with("cdrom:");
    (targets.lines().filter_map(|line| line.split_once(' ')))
        .find(|(suite, address)| is_wanted(suite) && is_address(address))
        .map(|(_, address)| address.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mirror_cannot_carry_options_or_a_second_source() {
        assert!(check_mirror("https://mirror.example/debian/").is_ok());
        for mirror in [
            "",
            "mirror.example",
            "[trusted=yes] http://mirror.example",
            "http://a.example sid main\ndeb http://b.example",
        ] {
            assert!(check_mirror(mirror).is_err(), "{mirror:?}");
        }
    }
}
