/** How a window is asked for: by one of SciPy's names, with its parameters after it. */

/**
 * The windows that need no parameter, each with SciPy's aliases. The suffix `_periodic` or
 * `_symmetric` picks that form, whatever the options say.
 */
export type WindowName = `${
  | ("barthann" | "brthan" | "bth")
  | ("bartlett" | "bart" | "brt")
  | ("blackman" | "black" | "blk")
  | ("blackmanharris" | "blackharr" | "bkh")
  | ("bohman" | "bman" | "bmn")
  | ("boxcar" | "box" | "ones" | "rect" | "rectangular")
  | ("cosine" | "halfcosine")
  | ("exponential" | "poisson")
  | ("flattop" | "flat" | "flt")
  | ("hamming" | "hamm" | "ham")
  | ("hann" | "han")
  | ("lanczos" | "sinc")
  | ("nuttall" | "nutl" | "nut")
  | ("parzen" | "parz" | "par")
  | ("taylor" | "taylorwin")
  | ("triang" | "triangle" | "tri")
  | ("tukey" | "tuk")}${"" | "_periodic" | "_symmetric"}`;

/** A window by its name, or by its name and its parameters in SciPy's order. */
export type WindowKind =
  | WindowName
  | readonly [name: WindowName]
  | readonly [
    name: `${
      | ("chebwin" | "cheb")
      | "dpss"
      | ("gaussian" | "gauss" | "gss")
      | `general${"_" | " "}hamming`
      | ("kaiser" | "ksr")
      | ("kaiser_bessel_derived" | "kaiser bessel derived" | "kbd")
      | ("tukey" | "tuk")}${"" | "_periodic" | "_symmetric"}`,
    parameter: number,
  ]
  | readonly [
    name: `${"exponential" | "poisson"}${"" | "_periodic" | "_symmetric"}`,
    center?: number | null,
    tau?: number,
  ]
  | readonly [
    name: `general${"_" | " "}cosine${"" | "_periodic" | "_symmetric"}`,
    coefficients: ArrayLike<number>,
  ]
  | readonly [
    name: `${`general${"_" | " "}${"gaussian" | "gauss"}` | "ggs"}${
      | ""
      | "_periodic"
      | "_symmetric"}`,
    p: number,
    sigma: number,
  ]
  | readonly [
    name: `${"taylor" | "taylorwin"}${"" | "_periodic" | "_symmetric"}`,
    nbar?: number,
    sll?: number,
    norm?: boolean,
  ];
