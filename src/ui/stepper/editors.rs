//! A stepper controller's tabs, actions and editors.

use egui::{Context, Ui};

use super::front::front;
use super::inspector::{inspector, name_field};
use super::list::ListEditor;
use super::motor::MotorTab;
use super::settings::settings;
use super::symbols::{cross_reference, symbols};
use super::translation::{TranslationTab, translation};
use super::values::watch;
use crate::project::{DeviceProject, StepperProject};
use crate::stepper::Address;
use crate::ui::document::Document;
use crate::ui::ladder::{self, LadderEditor, STEPPER_KEYS, Tool};
use crate::ui::scene::action::Action;
use crate::ui::scene::action::Action::*;
use crate::ui::scene::{Scene, StepperScene};
use crate::ui::workspace::{DeviceEditors, Drawer, Profile, Region, Tab};

pub const PROFILE: Profile = Profile {
    name: "Stepper controller",
    models: "An SMSD",
    tabs: &[Tab::Program, Tab::Translation, Tab::Motor, Tab::Symbols, Tab::Tests, Tab::Settings],
    own_actions: &[ShowMotor, ShowTranslation, ExportList, Translate, Breakpoint, Debug, Step],
    only_for: "This is for stepper controllers",
    change_language: Translate,
    export_menu: &[Print, ExportDiagram, ExportListing, ExportList],
    simulate_menu: [&[Step, Breakpoint], &[Halt, Resume]],
    device_menu: [&[Debug, Pause, Step, Breakpoint], &[Halt, Resume]],
    simulate_tool: Step,
    rule_hint: "Add a rule, such as Y0 & Y1",
    ladder_keys: &STEPPER_KEYS,
    editors: || Box::<StepperEditors>::default(),
};

#[derive(Default)]
struct StepperEditors {
    ladder: LadderEditor<StepperProject>,
    list: ListEditor,
    motor: MotorTab,
    translation: Option<TranslationTab>,
    /// The operand that was last added to the table of symbols.
    added_operand: Option<Address>,
}

impl StepperEditors {
    fn region(&mut self, ui: &mut Ui, scene: &mut StepperScene, region: Region) {
        let is_list = scene.project().has_list();
        match region {
            Region::Front => front(ui, scene),
            Region::Inspector => inspector(ui, scene),
            Region::Palette => match ladder::palette(ui, scene.project()) {
                Some(Tool::Instruction(op)) if is_list => self.list.begin(scene.document, op),
                Some(tool) => self.ladder.use_tool(scene, tool, scene.document.cursor()),
                None => {}
            },
            Region::Program(found) if is_list => self.list.show(ui, scene, &found),
            Region::Program(found) => self.ladder.show(ui, scene, &found),
            Region::Tab(Tab::Symbols) => symbols(ui, scene, &mut self.added_operand),
            Region::Tab(Tab::Settings) => settings(ui, scene),
            Region::Tab(Tab::Motor) => self.motor.show(ui, scene),
            Region::Tab(Tab::Translation) => translation(ui, scene, &mut self.translation),
            Region::Drawer(Drawer::Watch, _) => watch(ui, scene),
            Region::Drawer(Drawer::Uses, _) => cross_reference(ui, scene),
            Region::Tab(_) | Region::Drawer(..) => {}
        }
    }
}

impl DeviceEditors for StepperEditors {
    fn show(&mut self, ui: &mut Ui, scene: &mut Scene, region: Region) {
        scene.of_kind(|scene| self.region(ui, scene, region));
    }

    fn read_keys(&mut self, ui: &Ui, scene: &mut Scene, tab: Tab, keys_are_free: bool) {
        if tab == Tab::Program && keys_are_free {
            scene.of_kind(|scene: &mut StepperScene| {
                if scene.project().has_list() {
                    self.list.read_keys(ui, scene)
                } else {
                    self.ladder.read_keys(ui, scene)
                }
            });
        }
    }

    fn perform(
        &mut self,
        action: Action,
        _: Tab,
        document: &mut Document,
        ctx: &Context,
    ) -> Result<(), String> {
        let Some(document) = &mut document.of_kind::<StepperProject>() else { return Ok(()) };
        match action {
            Rename => {
                if let Some(operand) = document.operand() {
                    ctx.memory_mut(|memory| memory.request_focus(name_field(operand)));
                }
            }
            _ if document.project().has_list() => self.list.perform(action, document, ctx),
            _ => self.ladder.perform(action, document, ctx),
        }
        Ok(())
    }

    fn is_typing(&self) -> bool {
        self.ladder.is_typing()
    }

    fn cancel_entry(&mut self) {
        self.ladder.cancel_entry();
        self.list.close_list();
    }
}
