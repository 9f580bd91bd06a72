//! The choices for each part, and for the whole score.

use cantoria_dsp::Section;
use cantoria_instrument::{Param, ScoreChoices};
use cantoria_score::{BEAT, Part, Score};
use egui::{Align, Rect, Sense, Ui};

use crate::context::UiContext;
use crate::describe::{capitalised, shown};
use crate::theme::{CORAL, GAP, IVORY, SILVER, SLATE, Type, colour};
use crate::widgets::{
    Button, Cut, Icon, choice, label, param_choice, sunken, typed_value, width_of, write,
};

/// Draws the head of a part's lane.
pub fn head(ui: &Ui, rect: Rect, score: &Score, part: &Part, choices: &mut ScoreChoices) {
    let (name, mut room) = (&part.name, rect.band(50.0).shrink2(egui::Vec2::X * GAP));
    let (mut upper, mut lower) = (room.cut_top(22.0), room.cut_bottom(24.0));
    let (is_muted, mute) = (choices.muted.contains(name), format!("Mute {name}"));
    let button = Button::new("M").named(&mute).tip(&mute).kind(Type::Caption).ink(SILVER);
    if button.lit(is_muted, CORAL).at(ui, upper.cut_right(22.0)).clicked()
        && !choices.muted.remove(name)
    {
        choices.muted.insert(name.clone());
    }
    upper.cut_right(4.0);
    label(ui, upper, Align::Min, name, Type::Strong, if is_muted { SLATE } else { IVORY });
    if !part.guesses.is_empty() {
        let guesses: Vec<_> = part.guesses.iter().map(|guess| capitalised(guess)).collect();
        ui.interact(upper, ui.scope_id().with(("guesses", name)), Sense::hover())
            .on_hover_text(guesses.join("\n"));
    }

    if score.verses > 1 {
        let verse = choices.part_verses.get(name).copied();
        let text = verse.or(choices.verse).map_or("All".to_owned(), |verse| format!("V{verse}"));
        let title = format!("Verse of {name}");
        let button = Button::new(&text).named(&title).tip(&title).kind(Type::Small).ink(SILVER);
        let options = verses("As the whole score", score);
        match choice(&button.menu().at(ui, lower.cut_right(52.0)), &options, verse.unwrap_or(0)) {
            Some(0) => drop(choices.part_verses.remove(name)),
            Some(verse) => drop(choices.part_verses.insert(name.clone(), verse)),
            None => {}
        }
        lower.cut_right(4.0);
    }
    let section = choices.sections.get(name).copied().unwrap_or(part.section);
    let (voice_menu, title) =
        (Section::ALL.map(|one| capitalised(one.name())), format!("Voice of {name}"));
    let button =
        Button::new(&voice_menu[section as usize]).named(&title).tip(&title).kind(Type::Small);
    let button = button.ink(colour(section)).menu().at(ui, lower);
    if let Some(index) = choice(&button, &voice_menu, section as usize) {
        choices.sections.insert(name.clone(), Section::ALL[index]);
    }
}

/// Lets the user choose the verse, and where on the host's timeline the score starts.
pub fn whole(
    ui: &mut Ui,
    mut row: Rect,
    score: &Score,
    choices: &mut ScoreChoices,
) -> Result<(), String> {
    if score.verses > 1 {
        let (options, chosen) = (verses("All verses", score), choices.verse.unwrap_or(0));
        let button = Button::new(&options[chosen.min(score.verses)]).named("Verse").menu();
        let button = button.tip("Sing the verses as written, or one verse every time through");
        if let Some(verse) = choice(&button.left(ui, &mut row), &options, chosen) {
            choices.verse = (verse > 0).then_some(verse);
        }
        row.cut_left(GAP);
    }
    title(ui, &mut row, "Starts at the host's beat");
    let bar = score.timeline.bar_at(score.end() / 2).full_length() as f64 / BEAT as f64;
    let step = if ui.input(|input| input.modifiers.shift) { 1.0 } else { bar };
    let earlier =
        Button::sign(Icon::Left, "A bar earlier").tip("A bar earlier, or a beat with Shift");
    if earlier.enabled(choices.start_beat > 0.0).left(ui, &mut row).clicked() {
        choices.start_beat = (choices.start_beat - step).max(0.0);
    }
    let beat = (choices.start_beat + 1.0).to_string();
    let field = row.cut_left(52.0);
    sunken(ui, field);
    let typed = typed_value(ui, field, "Start beat", &beat, Align::Center, Type::Strong);
    row.cut_left(6.0);
    let later = Button::sign(Icon::Right, "A bar later").tip("A bar later, or a beat with Shift");
    if later.left(ui, &mut row).clicked() {
        choices.start_beat += step;
    }
    let Some(typed) = typed else { return Ok(()) };
    let beat = typed.trim().replace(',', ".").parse::<f64>().ok().filter(|beat| beat.abs() < 1e6);
    let problem = || {
        format!(
            "The start cannot be {typed:?}; it takes a number of quarter notes, and 1 is the host's first."
        )
    };
    choices.start_beat = beat.ok_or_else(problem)? - 1.0;
    Ok(())
}

/// Lets the user choose who plays the notes, and whose words the host's notes take.
pub fn playback(
    ui: &Ui,
    mut row: Rect,
    cx: &mut UiContext<'_>,
    score: &Score,
    choices: &mut ScoreChoices,
) {
    title(ui, &mut row, "Playback");
    let mode = shown(Param::Playback, cx.settings[Param::Playback]);
    param_choice(ui, row.cut_left(140.0), cx, Param::Playback, &mode);
    if cx.settings.choice(Param::Playback) != Some("words") {
        return;
    }
    row.cut_left(2.0 * GAP);
    title(ui, &mut row, "Your notes take the words of");
    let names = score.parts.iter().map(|part| part.name.as_str());
    let options: Vec<_> = std::iter::once("The part that they play").chain(names).collect();
    let chosen =
        score.parts.iter().position(|part| choices.words_part.as_ref() == Some(&part.name));
    let chosen = chosen.map_or(0, |index| index + 1);
    let button = Button::new(options[chosen]).named("Words of").menu();
    if let Some(index) = choice(&button.at(ui, row.cut_left(190.0)), &options, chosen) {
        choices.words_part = (index > 0).then(|| options[index].to_owned());
    }
}

/// Names the control that follows, in room taken from the left of a row.
fn title(ui: &Ui, row: &mut Rect, text: &str) {
    let place = row.cut_left(width_of(ui, text, Type::Body) + GAP);
    write(ui, place, Align::Min, text, Type::Body, SLATE);
}

fn verses(first: &str, score: &Score) -> Vec<String> {
    let numbered = (1..=score.verses).map(|verse| format!("Verse {verse}"));
    std::iter::once(first.to_owned()).chain(numbered).collect()
}
