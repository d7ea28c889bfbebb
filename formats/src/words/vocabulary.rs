//! The words that parts lists use, in English, German, French and Spanish.

/// What a word says, whatever its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Radius,
    Diameter,
    Length,
    Height,
    /// A width, a depth or a thickness, which is the height of a reel or a tablet.
    Extent,
    Size,
    Cap,
    /// The dished end of a vessel, or else a head of pressure.
    Head,
    Top,
    Bottom,
    Straight,
    Shell,
    Outer,
    Total,
    Including,
    Clearance,
    Distance,
    /// It may mean room that is kept free.
    Room,
    Around,
    Wall,
    Face,
    Least,
    Greatest,

    Count,
    Pieces,
    Each,
    Amount,
    /// Spelt out, it is as often a count as a serial number.
    Number,
    /// Its abbreviations, which are seldom a count when they stand alone.
    NumberSign,
    /// A count in French, and a name in Spanish.
    Nombre,
    /// It suggests a count, but perhaps not of the bodies.
    Tally,
    Share,
    Percent,
    Unit,

    Id,
    Name,
    Item,
    Shape,
    Kind,
    Orientation,
    Sphere,
    Cylinder,
    Capsule,
    /// A body of no certain shape.
    Package,
    /// A piece of a body, which has sizes of its own.
    Fitting,
    /// Something that is not round.
    Cuboid,
    Vertical,
    Horizontal,
    /// What the bodies are packed into.
    Place,

    Mass,
    Load,
    Stackable,
    /// It turns a word into its opposite. "No" is a number's sign first.
    Not,
    Group,
    Value,
    Stands,
    Axis,
    Money,
    Volume,
    /// A unit of mass or volume.
    BulkUnit,
    /// Any other measured thing.
    Property,
    /// Digits that are no measure, such as a date or a class, and remarks.
    Code,
    Tolerance,
    Statistic,

    /// It leaves the meaning of a heading as it is.
    Neutral,
    /// It changes the meaning of a heading, as "inner" and "per" do.
    Limiting,
    Filler,
    LengthUnit,
    /// A letter or two that stand for a word.
    Letter,
    Digits,
    Unknown,
}

/// In lower case and without accents. A plural in -s, -es, -x, -n or -e need not be listed.
#[rustfmt::skip]
pub(super) const WORDS: &[(Word, &str)] = &[
    (Word::Radius, "radius radii rad halbmesser rayon radio"),
    (Word::Diameter, "diameter diametre diametro diam dia ø ⌀ ∅ φ durchmesser durchm"),
    (Word::Length, "length lgth lange laenge longueur long longitud largo"),
    (Word::Height, "height hgt hght high tall hohe hoehe hauteur altura alto"),
    (Word::Extent, "width wide w breadth depth thickness thk breite tiefe dicke starke largeur \
        profondeur epaisseur ancho anchura profundidad espesor grosor"),
    (Word::Size, "size dimension dim measurement maß maße abmessung abmessungen große grosse groesse \
        taille cote tamano medida"),
    (Word::Cap, "cap kappe calotte casquete"),
    (Word::Head, "head dish dished boden fond fondo"),
    (Word::Top, "top upper oben haut superieur superieure superior"),
    (Word::Bottom, "bottom lower unten bas inferieur inferieure inferior"),
    (Word::Straight, "straight gerade droite recta"),
    (Word::Shell, "shell mantel virole virola"),
    (Word::Outer, "outer outside external exterior ext overall oa außen aussen außerer außere \
        exterieur exterieure externe hors tout externo externa bau"),
    (Word::Total, "total totale totaux tot subtotal sum gesamt insgesamt zusammen summe ubertrag \
        somme suma"),
    (Word::Including, "including incl inc with inklusive inkl mit avec con"),
    (Word::Clearance, "clearance freiraum degagement holgura despeje"),
    (Word::Distance, "distance dist gap spacing separation standoff setback abstand abstande \
        spalt ecart ecartement espacement distancia separacion espaciado"),
    (Word::Room, "margin buffer space free clear padding offset aisle keep keepout envelope rand \
        puffer spiel luft frei platz marge espace libre jeu margen espacio pasillo"),
    (Word::Around, "around rundum umlaufend autour alrededor"),
    (Word::Wall, "wall pair wand paroi pared"),
    (Word::Face, "face"),
    (Word::Least, "min minimum minimal minimale mindest mini minimo minima"),
    (Word::Greatest, "max maximum maximal maximale maxi maximo maxima"),

    (Word::Count, "count cnt quantity quantities qty qnty qtty quant copies anzahl anz menge \
        stuckzahl stueckzahl quantite qte nbre nb many cantidad cant ctd"),
    (Word::Pieces, "pieces pcs pc pce off stuck stueck stk stck st piezas pzas pzs uds ud"),
    (Word::Each, "each ea einzel unitaire unitario"),
    (Word::Amount, "amount amt"),
    (Word::Number, "number num zahl nummer numero"),
    (Word::NumberSign, "no nr nro nº n° # №"),
    (Word::Nombre, "nombre"),
    (Word::Tally, "frequency freq stock haufigkeit bestand frequence effectif frecuencia"),
    (Word::Share, "fraction share retained passing cumulative proportion anteil ruckstand durchgang \
        refus passant fraccion retenido pasante"),
    (Word::Percent, "% percent percentage pct prozent pourcentage porcentaje"),
    (Word::Unit, "unit uom einheit einheiten unite unidad"),

    (Word::Id, "id"),
    (Word::Name, "name tag label designation description desc descr identifier reference ref code \
        sku mark bezeichnung benennung beschreibung kennzeichen nom libelle repere descripcion \
        denominacion referencia codigo"),
    (Word::Item, "item part object article product goods equipment component sample specimen body \
        bodies line pos position index idx serial row catalogue catalog cat teil artikel art produkt \
        ware probe apparat lfd produit piece equipement echantillon articulo producto pieza equipo \
        muestra probeta eprouvette"),
    (Word::Shape, "shape"),
    (Word::Kind, "geometry form type kind packaging typ gebinde verpackung geometrie forme \
        emballage conditionnement forma tipo envase embalaje"),
    (Word::Orientation, "orientation aufstellung ausrichtung orientacion"),
    (Word::Sphere, "sphere spherical sph ball bead particle marble kugel perle partikel spherique \
        bille boule particule esfera esferico esferica bola perla particula"),
    (Word::Cylinder, "cylinder cylindrical cyl drum pail can reel tank barrel keg cask bucket tin \
        spool roll coil bottle vial jar tube pipe rod disc disk silo canister cartridge \
        zylinder zylindrisch fass faß fasser eimer dose trommel rolle spule flasche hobbock scheibe \
        cylindre cylindrique fut seau bobine touret rouleau cuve citerne tonneau baril bouteille \
        flacon disque cilindro cilindrico cilindrica bidon tambor barril lata cubeta balde bobina \
        carrete rollo tanque deposito botella frasco disco"),
    (Word::Capsule, "spherocylinder sphero capsule kapsel gelule capsula"),
    (Word::Package, "package pkg vessel receiver pellet tablet core packstuck versandstuck kolli colli behalter \
        behaelter colis reservoir bulto recipiente"),
    (Word::Fitting, "leg skirt neck nozzle flange bung lid thread opening inlet outlet connection \
        manway manhole valve hub arbor hole dn nps stutzen flansch deckel gewinde anschluss hals bride \
        couvercle raccord col brida tapa boquilla cuello"),
    (Word::Cuboid, "box crate carton ctn case cube cuboid rectangular square cone conical pallet plt \
        ibc bag sack kiste karton wurfel quader kegel palette caisse sac caja cubo cono palet saco"),
    (Word::Vertical, "vertical vert upright standing stehend vertikal senkrecht verticale debout"),
    (Word::Horizontal, "horizontal horiz lying liegend liegender waagerecht horizontale couche \
        couchee tumbado"),
    (Word::Place, "container truck trailer room base raum halle lkw conteneur camion contenedor"),

    (Word::Mass, "mass weight wt wgt tare gross net nett gewicht masse brutto netto tara poids brut \
        peso masa bruto neto"),
    (Word::Load, "load payload last traglast auflast charge carga"),
    (Word::Stackable, "stackable stack stacking stapel stapelbar gerbable gerbage gerber stapeln empilable empiler apilable apilar"),
    (Word::Not, "not non never dont nicht pas"),
    (Word::Group, "group category gruppe kategorie groupe categorie grupo categoria"),
    (Word::Value, "value priority wert prioritat valeur priorite valor prioridad"),
    (Word::Stands, "stands steht"),
    (Word::Axis, "x y z × elevation"),
    (Word::Money, "price cost freight discount tax vat duty capex usd eur gbp chf $ € £ preis kosten \
        betrag rabatt mwst prix cout montant remise tva ttc pu precio coste costo importe \
        descuento iva"),
    (Word::Volume, "volume vol capacity content volumen inhalt capacite contenance capacidad"),
    (Word::BulkUnit, "kg kgs g mg gram t tonne ton lb lbs oz litre liter litro ltr lt ml µl cl hl gal \
        gallon bbl cbm m3 m³ cm3 cm³ mm3 mm³ dm3 dm³ ft3 ft³"),
    (Word::Property, "density pressure temperature temp hardness porosity purity moisture speed \
        power flow area age time day perimeter circumference roughness sphericity concentration \
        viscosity ph bar barg psi psig kw rpm km °c °f dichte druck temperatur harte leistung \
        densite pression puissance densidad presion temperatura potencia"),
    (Word::Code, "date year week month batch lot class grade rev revision version un hs pg material \
        supplier vendor manufacturer customer consignee invoice po note remark comment status \
        colour color location zone floor level pn sn ean gtin upc cas drawing dwg model phone zip quality mount county shade same cad \
        map parameter datum jahr klasse werkstoff lieferant hersteller kunde bemerkung hinweis farbe \
        annee classe matiere fournisseur client remarque couleur fecha ano lote clase proveedor \
        cliente nota observaciones"),
    (Word::Tolerance, "tolerance tol error ratio ± toleranz tolerancia"),
    (Word::Statistic, "mean average avg median std stdev sd dev deviation mittelwert durchschnitt \
        standardabweichung moyenne moyen media promedio"),

    (Word::Neutral, "nominal medio approx ca about actual measured required req reqd needed order ordered \
        ship shipped shipping delivered loaded packed installed service maintenance access safety \
        nenn bestell bestellt liefer geliefert wartungs sicherheits nominale commande commandee \
        livree expediee requise securite pedida pedido enviada requerida seguridad"),
    (Word::Limiting, "inner inside internal int bore per excluding excl without liquid fill tt tan \
        tangent innen pro je ohne interieur interieure par sans interior interno por sin"),
    (Word::Filler, "of the to and how º in der des von und de du la le en del el"),
    (Word::Letter, "r d h l n od len ht"),
];
