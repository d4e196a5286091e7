// The words that headings are made of, in English and Spanish, without case or accents.

const set = (list: string): Set<string> => new Set(list.split(/\s+/));
const union = (...sets: Set<string>[]): Set<string> => new Set(sets.flatMap((words) => [...words]));

export const ORIGIN =
  set(`from origin origins orig ori source sources src start departure pickup sender sending residence
  origen origenes desde inicio partida salida procedencia fuente domicilio residencia`);
// Shapefiles cut headings to ten letters.
export const DESTINATION = set(`to destination destinations destinatio destinat dest dst des target targets tgt end
  arrival dropoff receiver receiving sink workplace destino destinos hacia hasta fin llegada objetivo`);
/** With the words that name an end only for want of a plainer one: "place of origin" is no destination. */
export const FROM = union(ORIGIN, set("input in o home group inicial entrada grupo"));
export const TO = union(DESTINATION, set("near d work place final lugar"));

export const ID = set(`id ids fid oid gid vid uid uuid objectid geoid code key ref index idx node vertex urn upn mrn ssn
  fips email mail identifier codigo cod clave cve identificador indice nodo ubigeo dni nie nif rut curp cedula
  expediente folio correo`);
export const NUMBER = set("number num no nr nro numero n");
export const NAME = set("name names label nombre nombres nom");
export const SURNAME = set("surname last family apellido apellidos");
export const CONTACT = set(`contact parent guardian mother father teacher principal head manager owner user file
  contacto padre madre tutor apoderado director responsable usuario`);
export const FILLER = set("of the de del la el your full first given tu su completo y electronico");
export const PERSON_NOUNS = set("student pupil patient person child applicant alumno estudiante paciente persona");
export const GROUP_NOUNS = union(
  PERSON_NOUNS,
  set(`town village city district zone taz tract block ward neighbourhood neighborhood community municipality county
  region settlement household customer client incident pueblo ciudad distrito zona barrio manzana comuna comunidad
  municipio localidad provincia hogar cliente`),
);
export const PLACE_NOUNS = set(`school hospital clinic facility site centre center campus shelter depot warehouse store
  colegio escuela clinica centro sede establecimiento instituto institucion albergue almacen educativo educativa`);

export const SIZE = set(`size mass population pop people persons students pupils patients children kids residents
  inhabitants households applicants seats beds places spaces slots vacancies capacity cap count headcount quantity qty
  enrolment enrollment enrolled supply demand tamano poblacion pob personas alumnos alumnas alumnado estudiantes
  pacientes ninos habitantes hab residentes hogares plazas vacantes camas cupo cupos asientos aforo capacidad cantidad
  matricula matriculas matriculados oferta demanda`);
/** Counts that are the size only if no heading has one of the words above. */
export const COUNT = set(`applications admission admissions intake quota limit occupancy occupied roll cases families
  workers employees voters evacuees customers users visits desks solicitudes solicitantes postulantes inscritos
  ocupacion ocupados ocupadas limite casos familias trabajadores votantes evacuados beneficiarios usuarios puestos`);
/** Beside a column of seats, these may count those that a plan can use. NOR is a school's number on roll. */
export const SPARE = set("free available spare vacant surplus remaining nor libres disponibles disponibilidad");
/** "Household size" may count a row's people, or describe the one person in it. */
export const CIRCLE = set("household family class hogar familia familiar clase");
export const MEASURE = set(`cost costs time times duration durations distance distances dist length minutes minute min
  mins seconds sec secs hours km kilometers kilometres meters metres miles traveltime travel trav tt impedance price
  fare fee costo coste costos costes tiempo duracion distancia minutos segundos horas kilometros metros precio tarifa`);
export const RATIO = set(
  "per por rate ratio density pct percent percentage share avg average mean tasa densidad porcentaje",
);
export const PERIOD = set("hour shift day week month term year hora turno dia semana mes curso ano");
export const RULE = set("minimum minimo minima penalty penalizacion");

/** Attributes by which people are also counted, as in "Grade 7". */
export const COHORT = set("grade class form year age level grado curso clase ano anio edad nivel");
export const POSTAL = set("postcode postal zip zipcode cp");
/** Numbers that describe a person or a site, and count nobody. */
export const SPANISH_ATTRIBUTE = set(`grado curso clase ano anio edad nacimiento telefono celular nota puntaje
  puntuacion rango orden prioridad nivel ingreso ingresos fecha altitud piso genero sexo tipo categoria hermanos
  temporal transbordos semestre estatura talla`);
export const ATTRIBUTE = union(
  COHORT,
  POSTAL,
  SPANISH_ATTRIBUTE,
  set(`birth born dob yob phone tel telephone mobile score mark gpa rank priority lottery income date timestamp elevation
  altitude floor rating gender sex type category status sibling siblings semester height kg bmi imc acuity triage
  transfers legs stops seq shape geometry geom wkt`),
);

/** What a person belongs to, and is often given as a number. */
export const MEMBERSHIP = union(GROUP_NOUNS, PLACE_NOUNS, set("section stage room route seccion etapa aula ruta"));

export const AXES = {
  latitude: set("latitude lat latitud"),
  longitude: set("longitude lon long lng longitud"),
  x: set("x easting"),
  y: set("y northing"),
  z: set("z"),
};
export const AXIS_FILLER =
  set(`coord coords coordinate coordenada point centroid intpt utm dd deg degrees grados decimal
  wgs gps geo`);
export const CHOICE = set(`choice choices preference preferences pref option rank pick wish opcion preferencia eleccion
  prioridad solicitado solicitada elegido elegida`);
export const ORDINALS = [
  "first primera primer primero",
  "second segunda segundo",
  "third tercera tercer tercero",
  "fourth cuarta cuarto",
  "fifth quinta quinto",
  "sixth sexta sexto",
  "seventh septima septimo",
  "eighth octava octavo",
  "ninth novena noveno",
  "tenth decima decimo",
].map(set);

/** The words that a heading without spaces, such as "originid", is split into. */
export const KNOWN = union(
  ...[FROM, TO, ID, NUMBER, NAME, SURNAME, FILLER, GROUP_NOUNS, PLACE_NOUNS, SIZE, COUNT, MEASURE, RATIO, RULE],
  ...[ATTRIBUTE, ...Object.values(AXES), AXIS_FILLER, CHOICE, ...ORDINALS, set("total agg")],
);
