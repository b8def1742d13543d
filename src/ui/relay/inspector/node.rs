//! The inspector of a function block diagram: a node, a wire, several nodes, or the whole.

use egui::{Id, Label, ProgressBar, RichText, Ui};

use super::{address_row, block, comment_field, live_state, switch, symbol, truth_table};
use crate::relay::fbd::{Budget, Gate, NodeId, Part, Pin, Port, Signal};
use crate::relay::{Address, Kind, Place};
use crate::ui::document::Picked;
use crate::ui::live::Mode;
use crate::ui::relay::fbd::pin_name;
use crate::ui::scene::RelayScene;
use crate::ui::scene::action::Action;
use crate::ui::widgets::fields::{Field, parse_address};
use crate::ui::widgets::{self, capitalised, counted, drop_down, row};

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    let picked = scene.document.picked().clone();
    match (picked.node(), &picked) {
        (_, &Picked::Pin(pin)) => wire(ui, scene, pin),
        (Some(id), _) => node(ui, scene, id),
        (None, _) if scene.live.mode != Mode::Edit => {
            widgets::note(ui, "Select a block, a coil or a label to watch or force it.")
        }
        (None, _) if picked.nodes().is_empty() => whole(ui, scene),
        (None, _) => {
            heading(ui, "Selection", counted(picked.nodes().len(), "thing"));
            let align = [Action::AlignLeft, Action::AlignRight, Action::AlignTop, Action::AlignBottom];
            row(ui, "Align", "", |ui| {
                ui.horizontal(|ui| {
                    align.into_iter().for_each(|action| scene.controls.tool(ui, action, false))
                })
            });
            ui.horizontal_wrapped(|ui| {
                [Action::Arrange, Action::Duplicate, Action::Delete]
                    .into_iter()
                    .for_each(|action| scene.controls.button(ui, action))
            });
        }
    }
    // Last, so that the controls above stay under the pointer as findings come and go.
    if let Some(id) = picked.node() {
        let written = scene.project().program.node(id).and_then(|node| node.part.written());
        let places = [Some(Place::Node(id)), written.map(Place::Block)];
        widgets::findings(
            ui,
            scene.document.findings().iter().filter(|finding| places.contains(&Some(finding.place))),
        );
    }
}

fn heading(ui: &mut Ui, section: &str, title: String) {
    widgets::section(ui, section);
    ui.add(Label::new(RichText::new(title).heading()).truncate());
}

/// What the diagram takes of the relay.
fn whole(ui: &mut Ui, scene: &RelayScene) {
    let program = &scene.project().program;
    let (budget, family) = (Budget::of(program), program.model.family);
    widgets::section(ui, "Room in the relay");
    let limits = [
        ("Blocks".to_owned(), budget.blocks, family.blocks()),
        ("Bytes".to_owned(), budget.bytes, family.block_bytes()),
    ];
    let kinds =
        budget.functions.iter().map(|(kind, &count)| (capitalised(kind.noun()), count, kind.count().into()));
    for (label, used, most) in limits.into_iter().chain(kinds) {
        row(ui, &label, &label, |ui| {
            ui.horizontal(|ui| {
                let bar = ProgressBar::new(used as f32 / most as f32)
                    .desired_width((ui.available_width() - 104.0).max(30.0))
                    .desired_height(8.0);
                ui.add(if used > most { bar.fill(ui.visuals().error_fg_color) } else { bar })
                    .accessible_name(format!("{label}: {used} of {most}"));
                ui.label(format!("{used} of {most}"));
            });
        });
    }
    widgets::note(ui, "Inputs, coils and comments take no room. Select a block or a wire to see it here.");
}

fn node(ui: &mut Ui, scene: &mut RelayScene, id: NodeId) {
    let Some(part) = scene.project().program.node(id).map(|node| node.part.clone()) else { return };
    let (address, can_draw) = (scene.project().program.address_of(id), scene.live.mode == Mode::Edit);
    let title = match (&part, address) {
        (Part::Gate(gate), _) => gate.name(),
        (Part::Comment(text), _) => return comment(ui, scene, id, text),
        (_, Some(address)) => widgets::address_line(scene.project(), address),
        (_, None) => {
            if part == Part::Input(Signal::Hi) { "Hi  always on" } else { "Lo  always off" }.to_owned()
        }
    };
    heading(ui, &if let NodeId::Input(_) = id { "input flag".to_owned() } else { id.to_string() }, title);
    address.into_iter().for_each(|address| live_state(ui, scene, address));
    if let Some(number) =
        id.block().filter(|_| !can_draw && address.is_some_and(|address| !address.kind().has_contact()))
    {
        widgets::section(ui, &format!("Output {number}"));
        live_state(ui, scene, number);
    }
    if let Part::Gate(gate) = part {
        self::gate(ui, scene, id, gate);
    } else if let Some(present) = address.filter(|_| can_draw) {
        let suits: fn(Kind) -> bool = match part {
            Part::Input(_) => |kind| kind.has_contact() || kind.has_value(),
            Part::Function(_) => Kind::is_function,
            _ => |kind| (kind.has_coil() && !kind.is_function()) || kind.follows_preset(),
        };
        if let Some(address) = address_row(ui, scene, Id::unique(("address", id)), present, suits) {
            let outcome = scene.document.try_edit(|project, picked| {
                project.program.readdress(id, address).map(|id| *picked = Picked::only(id))
            });
            return scene.report(outcome);
        }
    }
    (0..part.inputs()).filter(|_| can_draw).for_each(|index| input(ui, scene, id.pin(Port::Input(index))));
    if let Some(address) = address {
        // While something runs, the relay's front leaves little room, and parameters matter more than names.
        if !can_draw {
            block::show(ui, scene, address, part.written().is_some());
        }
        about(ui, scene, address);
        if can_draw {
            block::show(ui, scene, address, part.written().is_some());
        }
    }
    if let Part::Gate(Gate::Boolean(table)) = part {
        truth_table::show(ui, scene, id, table);
    }
}

fn about(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    symbol(ui, scene, address);
    if matches!(address.kind(), Kind::I | Kind::X) {
        switch::show(ui, scene, address);
    }
}

fn gate(ui: &mut Ui, scene: &mut RelayScene, id: NodeId, present: Gate) {
    let open = if present.open_level() { "on" } else { "off" };
    widgets::note(ui, format!("{}. An open input counts as {open}.", present.help()));
    if scene.live.mode == Mode::Edit {
        let same = |gate: Gate| if gate.keyword() == present.keyword() { present } else { gate };
        let options = Gate::ALL.map(|gate| (same(gate), gate.name(), gate.help().to_owned()));
        let chosen = row(ui, "Gate", "Its wires stay on their pins", |ui| {
            drop_down(ui, "Kind of gate", ui.available_width(), (present, &present.name()), options)
        });
        let outcome = chosen
            .map_or(Ok(()), |gate| scene.document.try_edit(|project, _| project.program.set_gate(id, gate)));
        scene.report(outcome);
    }
}

fn input(ui: &mut Ui, scene: &mut RelayScene, pin: Pin) {
    const HELP: &str = "An address, a name, a block's number, Hi or Lo";
    let (project, label) = (scene.project(), pin_name(scene.project(), pin));
    let (present, name) = (project.program.signal_at(pin), format!("{label} of {}", pin.node));
    let parse = |text: &str| {
        let level = text.parse().ok().filter(|signal: &Signal| signal.address().is_none());
        let signal = match parse_address(project, text, Kind::has_contact).map(Signal::Bit) {
            _ if text.is_empty() => return Ok(None),
            named => named.or_else(|why| level.ok_or(why))?,
        };
        project.program.refusal(signal, pin).map_or(Ok(Some(signal)), Err)
    };
    let (field, text) = (
        Field::new(Id::unique(pin), &name).hint("not connected").help(HELP),
        present.map(|signal| signal.to_string()),
    );
    let entered = row(ui, &label, HELP, |ui| {
        field.value_or_address(ui, &text.unwrap_or_default(), (project, Kind::has_contact), parse)
    });
    if let Some(signal) = entered.filter(|&signal| signal != present) {
        let outcome = scene.document.try_edit(|project, _| {
            project.program.disconnect(pin);
            signal.map_or(Ok(()), |signal| project.program.feed(pin, signal))?;
            project.program.shift(&[pin.node].into(), Default::default());
            Ok(())
        });
        scene.report(outcome);
    }
}

fn wire(ui: &mut Ui, scene: &mut RelayScene, pin: Pin) {
    let (project, can_draw) = (scene.project(), scene.live.mode == Mode::Edit);
    let signal = project.program.signal_at(pin);
    let title = match (signal, signal.and_then(Signal::address)) {
        (_, Some(address)) => widgets::address_line(project, address),
        (Some(level), None) => level.to_string(),
        (None, _) => "Not connected".to_owned(),
    };
    heading(ui, &format!("{} of {}", pin_name(project, pin), pin.node), title);
    if can_draw {
        widgets::note(ui, "Type an address, a name or a gate to feed this pin, or drag from it.");
        if signal.is_some() {
            ui.horizontal_wrapped(|ui| {
                [Action::CutWire, Action::Delete]
                    .into_iter()
                    .for_each(|action| scene.controls.button(ui, action))
            });
        }
    }
    if let Some(address) = signal.and_then(Signal::address) {
        live_state(ui, scene, address);
        about(ui, scene, address);
    }
    if let Some(owner) = scene.project().program.node(pin.node).and_then(|node| node.part.written()) {
        block::show(ui, scene, owner, true);
    }
}

fn comment(ui: &mut Ui, scene: &mut RelayScene, id: NodeId, present: &str) {
    widgets::section(ui, "Comment");
    let field = Field::new(comment_field(Place::Node(id)), "Text of the comment")
        .rows(3)
        .help("Shift+Enter starts a new row");
    if let Some(text) = field.text(ui, present) {
        scene.document.edit(|project| match text.trim() {
            "" => project.program.remove(&[id].into()),
            text => {
                project
                    .program
                    .node_mut(id)
                    .into_iter()
                    .for_each(|node| node.part = Part::Comment(text.to_owned()));
                project.program.shift(&[id].into(), Default::default());
            }
        });
    }
}
