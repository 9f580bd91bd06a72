//! These tasks hand the products to a user, and say where they went.

use anyhow::Result;
use cantoria_bundler::{Bundles, Places, build_command, write_notices};

pub fn bundle() -> Result<Bundles> {
    let bundles = cantoria_bundler::bundle()?;
    write_notices()?;
    println!("Built {}\nBuilt {}", bundles.clap.display(), bundles.vst3.display());
    Ok(bundles)
}

pub fn install() -> Result<()> {
    let places = Places::of_user()?;
    cantoria_bundler::install(&cantoria_bundler::bundle()?, &build_command()?, &places)?;
    places.all().for_each(|place| println!("Installed {}", place.display()));
    println!("Restart your host, and let it look for new plugins.");
    let searched = std::env::var_os("PATH").unwrap_or_default();
    if let Some(folder) = places.command.parent()
        && std::env::split_paths(&searched).all(|each| each != folder)
    {
        println!("To run the command by its name, add {} to your PATH.", folder.display());
    }
    Ok(())
}

pub fn uninstall() -> Result<()> {
    let places = Places::of_user()?;
    let removed = cantoria_bundler::uninstall(&places)?;
    removed.iter().for_each(|place| println!("Removed {}", place.display()));
    if removed.is_empty() {
        println!("Nothing was installed.");
    }
    Ok(())
}

pub fn dist() -> Result<()> {
    println!("Made {}", cantoria_bundler::dist()?.display());
    Ok(())
}
