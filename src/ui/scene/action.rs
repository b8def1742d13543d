//! Everything the user can ask for, described once for the menus, the toolbar, the command palette and the keys.

use egui::{Context, Key, KeyboardShortcut, Modifiers, Response, Ui};
use lucide_icons::Icon;

use crate::ui::widgets::theme;

const NONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

macro_rules! actions {
    ($($name:ident: $label:literal, $help:literal $(, icon $icon:ident)? $(, keys $modifiers:ident $key:ident)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($name,)* }

        impl Action {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn label(self) -> &'static str {
                match self { $(Self::$name => $label,)* }
            }

            pub fn help(self) -> &'static str {
                match self { $(Self::$name => $help,)* }
            }

            fn icon(self) -> Option<Icon> {
                match self { $(Self::$name => None$(.or(Some(Icon::$icon)))?,)* }
            }

            pub fn shortcut(self) -> Option<KeyboardShortcut> {
                match self { $(Self::$name => None$(.or(Some(KeyboardShortcut::new($modifiers, Key::$key))))?,)* }
            }
        }
    };
}

actions! {
    New: "New ladder project…", "Start an empty ladder program", icon FilePlus, keys CTRL N;
    NewFbd: "New FBD project…", "Start an empty function block diagram", keys CTRL_SHIFT N;
    NewStepper: "New stepper project…", "Start an empty program for an SMSD stepper controller";
    Open: "Open…", "Open a project, a listing, or another tool's file", icon FolderOpen, keys CTRL O;
    Save: "Save", "Save the project", icon Save, keys CTRL S;
    SaveAs: "Save as…", "Save the project under another name", keys CTRL_SHIFT S;
    Versions: "Earlier versions…", "Compare the project with one of its last saved versions, or go back to it";
    ExportListing: "Export listing…", "Write the project as plain text";
    ExportList: "Export instruction list…", "Write a stepper controller's instructions as an .il file";
    ExportXml: "Export PLCopen XML…", "Write the program for OpenPLC, Beremiz and other IEC 61131-3 tools";
    ExportVendor: "Export for the vendor's editor…", "Write the ladder as a .cli file, to download it from the vendor's editor";
    Compare: "Compare with a file…", "Show another project beside this one, with the differences marked";
    Translate: "Change the language", "Turn this list into a ladder, or this ladder into a list";
    Print: "Print to PDF…", "Write the program, its parameters, screens and lists as a PDF file", keys CTRL P;
    PrintKeypadSheet: "Print keypad-entry sheet…", "Write a checklist for keying the ladder into a relay";
    ExportDiagram: "Export diagram…", "Write the ladder or the diagram as an SVG picture";
    ImportSymbols: "Import symbols…", "Take names and notes from a CSV file";
    ExportSymbols: "Export symbols…", "Write the names and notes as a CSV file";
    ExportAddresses: "Export Modbus addresses…", "Write the register of each address as a CSV file, for an HMI or SCADA";
    Convert: "Convert to FBD…", "Redraw this ladder as a function block diagram";
    Close: "Close project", "Go back to the start screen", keys CTRL W;
    Quit: "Quit", "Close the window", keys CTRL Q;
    Undo: "Undo", "Take back the last change", icon Undo2, keys CTRL Z;
    Redo: "Redo", "Make the last undone change again", icon Redo2, keys CTRL Y;
    Cut: "Cut", "Move the selection to the clipboard, as listing text", keys CTRL X;
    Copy: "Copy", "Copy the selection, as listing text", keys CTRL C;
    Paste: "Paste", "Paste listing text at the cursor", keys CTRL V;
    Delete: "Delete", "Remove what is selected", keys NONE Delete;
    Duplicate: "Duplicate", "Draw a copy of the selected blocks below them", keys CTRL J;
    SelectAll: "Select all", "Select the whole program", keys CTRL A;
    Find: "Find…", "Find an address, a name or a comment", keys CTRL F;
    FindNext: "Find next", "Go to the next match", keys NONE F3;
    InsertLine: "Insert line", "Open an empty line above the cursor", keys NONE Insert;
    DeleteLines: "Delete lines", "Remove the selected lines", keys CTRL Delete;
    MoveUp: "Move lines up", "Move the selected rungs above the one before", keys ALT ArrowUp;
    MoveDown: "Move lines down", "Move the selected rungs below the one after", keys ALT ArrowDown;
    AlignLeft: "Align left", "Line the selection up with its leftmost block", icon AlignStartVertical;
    AlignRight: "Align right", "Line the selection up with its rightmost block", icon AlignEndVertical;
    AlignTop: "Align top", "Line the selection up with its highest block", icon AlignStartHorizontal;
    AlignBottom: "Align bottom", "Line the selection up with its lowest block", icon AlignEndHorizontal;
    Arrange: "Lay out", "Place the selected blocks, or all, in the order of their wires", icon Workflow, keys CTRL L;
    CutWire: "Cut or join wire", "Show this wire as a pair of labels, or draw it again", icon Scissors, keys CTRL B;
    Comment: "Comment", "Write a comment above this line or block";
    Rename: "Rename", "Name the address under the cursor", keys NONE F2;
    VendorKeys: "A and L draw wires and links", "Use the vendor editor's keys. Enter then opens completion";
    ShowProgram: "Program", "Show the ladder or the diagram", keys CTRL Num1;
    ShowParameters: "Parameters", "List every block and coil with its parameters", keys CTRL Num5;
    ShowSymbols: "Symbols", "Show the names of the addresses", keys CTRL Num2;
    ShowTests: "Tests", "Show the tests and rules", keys CTRL Num3;
    ShowSettings: "Settings", "Show the model and its settings", keys CTRL Num4;
    ShowScreens: "Screens", "Design what the relay's display shows", keys CTRL Num6;
    ShowNetwork: "Network", "Show the stations, field modules, network I/O and the data log", keys CTRL Num7;
    ShowMotor: "Motor", "Show the axis with its limit switches, the speed, and the jog buttons";
    ShowTranslation: "Other language", "Show the list as a ladder, or the ladder as a list";
    ShowComparison: "Comparison", "Show the two projects side by side";
    ShowTrace: "Trace", "Show the timing diagram, and rewind in it", icon Activity, keys CTRL Num8;
    AddStation: "Station from a file…", "Add a copy of another project as a station", icon FolderOpen;
    ImportCard: "Import card file…", "Take the network settings from a memory card's .ini file";
    ExportCard: "Export card file…", "Write the network settings as an .ini file for the memory card";
    ZoomIn: "Zoom in", "Make the diagram larger", keys CTRL Equals;
    ZoomOut: "Zoom out", "Make the diagram smaller", keys CTRL Minus;
    ZoomReset: "Actual size", "Show the diagram at 100 %", keys CTRL Num0;
    ZoomFit: "Zoom to fit", "Show the whole diagram", icon Scan, keys CTRL Num9;
    LightTheme: "Light theme", "Dark lines on white";
    DarkTheme: "Dark theme", "Light lines on black";
    SystemTheme: "Theme of the system", "Follow the desktop's theme";
    Edit: "Edit", "Draw the program", icon Pencil, keys NONE F4;
    Simulate: "Simulate", "Run the program on this computer", icon FlaskConical, keys NONE F5;
    Online: "Online", "Watch the program in a device", icon Radio, keys NONE F6;
    Pause: "Pause", "Hold virtual time or a controller's program still, or let it go on", icon Pause, keys NONE F7;
    Scan: "Single scan", "Pause, and run the program once", icon StepForward, keys NONE F8;
    Step: "Step", "Run one instruction", icon RedoDot, keys NONE F10;
    Breakpoint: "Breakpoint", "Suspend the program before this instruction, or no longer", keys CTRL F8;
    Debug: "Debugger", "Turn the controller's debugger on, for breakpoints, steps and all operands. Turning it off lets the program go on", icon Bug;
    Halt: "Stop motor", "Stop the motor at once, and suspend the program until you resume it. Outputs stay as they are. This is no emergency stop", icon OctagonX, keys NONE F12;
    Resume: "Resume program", "Let the suspended program go on from where it is. The motor may start at once", icon Play;
    Why: "Why?", "Say why this is on or off, and highlight what decides it", icon MessageCircleQuestionMark, keys CTRL I;
    RecordTest: "Save as a test", "Add a test that does what this simulation did, and expects the same outputs", icon CircleDot;
    Prove: "Prove rules", "Check each rule for every sequence of inputs", icon ShieldCheck, keys CTRL_SHIFT T;
    PowerCycle: "Power cycle", "Cut the simulated device's supply and bring it back", icon Power;
    ArmField: "Arm field I/O…", "Let the simulated program use real modules", icon Cable;
    RunTests: "Run tests", "Run every test of the project", icon ListChecks, keys CTRL T;
    Run: "Run", "Put the device in RUN", icon Play, keys NONE F9;
    Stop: "Stop", "Put the device in STOP, which turns its outputs off", icon Square, keys SHIFT F9;
    ReleaseAll: "Release all forces", "Let go of every forced value";
    Connect: "Connect…", "Connect to a device over a serial port or the network", icon Plug;
    LocalDevice: "Try it without hardware", "Connect to a device that runs inside this window", icon Cpu;
    Disconnect: "Disconnect", "Close the link. The device carries on as it is", icon Unplug;
    Arm: "Arm", "Allow this link to write, force, run and download", icon LockOpen;
    Download: "Download", "Stop the device, write the project to it and verify it", icon Download, keys CTRL D;
    Upload: "Upload", "Read the project out of a device", icon Upload, keys CTRL U;
    CompareDevice: "Compare with the device", "Show the device's program beside this one";
    Routes: "Into an iSmart or SG2…", "Show the ways in which this project can reach a vendor's relay";
    Bridge: "Bridge ladder…", "Make the ladder that turns a vendor's relay into this project's terminals";
    Parameters: "Compare parameters…", "Show the relay's presets beside the project's, to write them or take them over";
    Module: "SMART I/O module…", "Operate a module by hand, or give it its ID and baud rate";
    Palette: "Command palette…", "Find any command by typing", keys CTRL K;
    Reference: "Reference", "Explain what is selected, or else list the keys", keys NONE F1;
    Shortcuts: "Keyboard shortcuts", "List the keys", keys SHIFT F1;
    About: "About Rungsmith", "Show the version";
}

impl Action {
    /// Whether a text field has its own use for this action's keys.
    pub fn yields_to_text(self) -> bool {
        use Action::*;
        matches!(
            self,
            Undo | Redo
                | Cut
                | Copy
                | Paste
                | Delete
                | SelectAll
                | Duplicate
                | CutWire
                | InsertLine
                | DeleteLines
                | MoveUp
                | MoveDown
        )
    }

    /// Whether it is a switch or one of several choices.
    pub fn can_be_on(self) -> bool {
        use Action::*;
        matches!(
            self,
            VendorKeys
                | ShowProgram
                | ShowParameters
                | ShowScreens
                | ShowNetwork
                | ShowMotor
                | ShowTranslation
                | ShowComparison
                | Debug
                | ArmField
                | ShowSymbols
                | ShowTests
                | ShowSettings
                | LightTheme
                | DarkTheme
                | SystemTheme
                | Edit
                | Simulate
                | Online
                | Pause
                | Run
                | Stop
                | Arm
        )
    }

    pub fn shortcut_text(self, ctx: &Context) -> String {
        self.shortcut().map(|shortcut| ctx.format_shortcut(&shortcut)).unwrap_or_default()
    }

    /// The action that a key press stands for, second spellings included.
    pub fn for_key(modifiers: Modifiers, key: Key) -> Option<Self> {
        match key {
            Key::Z if modifiers.matches_exact(CTRL_SHIFT) => Some(Self::Redo),
            Key::P if modifiers.matches_exact(CTRL_SHIFT) => Some(Self::Palette),
            Key::Plus if modifiers.command => Some(Self::ZoomIn),
            _ => Self::ALL.iter().copied().find(|action| {
                action
                    .shortcut()
                    .is_some_and(|keys| keys.logical_key == key && modifiers.matches_exact(keys.modifiers))
            }),
        }
    }
}

/// How an action stands at this moment.
#[derive(Clone, Copy)]
pub struct ActionState {
    /// Why it cannot be done now.
    pub obstacle: Option<&'static str>,
    /// Whether it is a switch or a choice that is on.
    pub on: bool,
}

/// The state of every action, worked out once a frame.
pub struct ActionStates(Vec<ActionState>);

impl ActionStates {
    pub fn new(state: impl Fn(Action) -> ActionState) -> Self {
        Self(Action::ALL.iter().copied().map(state).collect())
    }

    pub fn of(&self, action: Action) -> ActionState {
        self.0[action as usize]
    }

    /// Adds `button` with the action's name, tooltip and state.
    pub fn add(&self, ui: &mut Ui, action: Action, button: egui::Button) -> Response {
        let obstacle = self.of(action).obstacle;
        let tip = |ui: &mut Ui| {
            ui.horizontal(|ui| {
                ui.label(action.help());
                ui.weak(action.shortcut_text(ui.ctx()));
            });
            if let Some(obstacle) = obstacle {
                ui.colored_label(ui.visuals().warn_fg_color, obstacle);
            }
        };
        let response = ui.add_enabled(obstacle.is_none(), button).accessible_name(action.label());
        response.on_hover_ui(tip).on_disabled_hover_ui(tip)
    }

    /// Its icon, and its label too if `worded`.
    pub fn button(&self, action: Action, worded: bool) -> egui::Button<'static> {
        let button = match action.icon() {
            Some(icon) if worded => egui::Button::new((theme::icon(icon), action.label())),
            Some(icon) => egui::Button::new(theme::icon(icon)),
            None => egui::Button::new(action.label()),
        };
        if self.of(action).on { button.selected(true) } else { button }
    }
}
