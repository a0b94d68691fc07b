//! What a room is for, as its name tells.

use super::words::Words;

/// A kind of room.
#[derive(Debug)]
pub(super) struct Kind {
    /// The word of its `(use ...)`, if a brief has one for it.
    pub(super) usage: Option<&'static str>,
    /// In square metres, for kinds whose size varies little. It tells square feet from square metres.
    pub(super) usual_area: Option<f64>,
    /// How much it needs daylight: 2 to live in, 1 to work in, or 0.
    pub(super) daylight: u8,
    words: &'static str,
}

const fn kind(usage: &'static str, usual_area: f64, daylight: u8, words: &'static str) -> Kind {
    Kind {
        usage: if usage.is_empty() { None } else { Some(usage) },
        usual_area: if usual_area > 0.0 { Some(usual_area) } else { None },
        daylight,
        words,
    }
}

/// The first that matches is taken, so `Office storage` is a store and `Bedroom ensuite` a bathroom.
#[rustfmt::skip]
static KINDS: [Kind; 19] = [
    kind("store", 8.0, 0, "stor* closet cupboard pantry wardrobe archive linen supply supplies *lager* abstell* cellier rangement trastero berging"),
    kind("bathroom", 6.0, 0, "bath bathroom ensuite en_suite shower bad badezimmer dusche bain sdb bano bagno badkamer"),
    kind("wc", 5.0, 0, "wc toilet* restroom lavatory washroom powder aseo"),
    kind("balcony", 8.0, 0, "balcony balkon balcon balcone loggia terrace terrasse terraza"),
    kind("utility", 8.0, 0, "utility laundry janitor* housekeeping hauswirtschaft* buanderie"),
    kind("", 4.0, 0, "booth"),
    kind("living", 28.0, 2, "living sitting family_room wohn* sejour salon soggiorno woonkamer"),
    kind("kitchen", 12.0, 0, "kitchen* *kuche *kueche cuisine cocina cucina keuken"),
    kind("dining", 0.0, 2, "dining esszimmer essen manger comedor pranzo"),
    kind("bedroom", 13.0, 2, "bedroom bed guest_room schlaf* kind kinderzimmer chambre dormitorio slaapkamer"),
    kind("open-office", 0.0, 1, "open_office open_plan grossraum*"),
    kind("office", 14.0, 1, "office study *buro *buero arbeitszimmer bureau oficina despacho ufficio kantoor"),
    kind("meeting", 25.0, 1, "meeting conference boardroom besprechung* reunion"),
    kind("", 60.0, 2, "class classroom klasse* aula"),
    kind("", 13.0, 1, "consult* sprechzimmer"),
    kind("", 13.0, 0, "exam* treatment behandlung*"),
    kind("waiting", 0.0, 1, "waiting warte* attente"),
    kind("restaurant", 0.0, 1, "restaurant cafe cafeteria canteen kantine mensa"),
    kind("", 0.0, 1, "lounge break staff_room ward"),
];

pub(super) fn guess(name: &str) -> Option<&'static Kind> {
    let words = Words::of(name);
    KINDS.iter().find(|kind| words.has(kind.words))
}

/// Whether a row of a schedule is the way to the other rooms. A large hall is a room, as in a school.
pub(super) fn is_circulation(name: &str, square_metres: f64) -> bool {
    /// In square metres. It is a rule of thumb.
    const LARGEST_HALL: f64 = 30.0;
    const FILLERS: &str = "main entrance entry area space and 1 2 3 4 5 6 7 8 9";
    let words = Words::of(name);
    let is_named = |names: &str| words.has(names) && words.is_only(&format!("{names} {FILLERS}"));
    is_named(
        "corridor circulation hallway passage flur korridor gang verkehrsflache couloir degagement pasillo corridoio",
    ) || square_metres <= LARGEST_HALL && is_named("hall diele hal")
}
