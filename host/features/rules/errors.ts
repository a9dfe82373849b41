export const rulesErrors = {
  "unknown-mutator": "A rule names a mutator that neither the language nor the game's vocabulary has.",
  "conflicting-fields": "A mutator has two fields of which it takes only one.",
  "missing-variable": "A rule reads a variable that `Vars` does not declare. It reads as 0, false or empty.",
  "variable-cycle": "Variables read each other in a circle. They read as 0, false or empty.",
  "unknown-module": "A warning: the game declares no such module. Its rules are evaluated all the same.",
  "game-differs": "A warning: this works here as documented, but the game is reported to treat it otherwise.",
  "no-effect": "A warning: this part of a rule file can never change a value.",
  "computed-name":
    "A warning: a name that is put together while running matches only names written out in full.",
  "too-many-problems": "The file has more problems than are listed.",
  "rules-too-complex":
    "Compiling the rules takes more than `ruleOperations`, or a mod's pass `modRuleOperations` or `modRuleValues`.",
  "bad-rules": "A rule file or scenario has errors, or a mod names a rule file that it does not have.",
  "rule-override": "A warning: two mods' rules set the same output. The later mod wins.",
  "bad-vocabulary": "The game's declaration of facts, mutators or outputs is not valid.",
  "unknown-fact": "The vocabulary has no fact of this name.",
  "bad-fact": "The value is not of the fact's type.",
  "unknown-output": "The rule file has no value at this path.",
  "bad-rule-state":
    "What was given to `rules.restore` is not a state that `rules.save` made with this step length.",
} as const;
