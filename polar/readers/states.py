"""The words that say how a row ended, in a column of states or in the place of a number."""

from ..data.records import Status
from .cells import MISSING, gist

UNFINISHED = 3
"""Beside the values of `Status`: the results are still to come."""
STATES = {
    word: verdict
    for verdict, words in {
        Status.OK: "complete completed ok success successful succeeded done finished feasible "
        "valid optimal converged pass passed fertig erfolgreich abgeschlossen terminé réussi "
        "completado terminado éxito concluído completato voltooid 成功 完成 完了",
        Status.INFEASIBLE: "infeasible invalid violated unzulässig ungültig",
        Status.FAILED: "fail failed failure error errored crash crashed pruned abandoned killed "
        "early_stopped aborted cancelled canceled timeout timed_out diverged stale oom dnf "
        "out_of_memory preempted node_fail interrupted exception not_converged fehler abgebrochen "
        "fehlgeschlagen échec échoué erreur annulé fallido fallo falhou erro cancelado fallito "
        "errore mislukt 失败 失敗",
        UNFINISHED: "running waiting pending queued candidate staged scheduled submitted planned "
        "in_progress not_started not_run not_yet tbd tbc tba todo to_do ausstehend geplant läuft "
        "offen en_cours en_attente à_faire pendiente en_curso pendente in_corso 待定 进行中 未実施",
    }.items()
    for word in words.split()
}


def state_word(cell: str) -> str:
    """A cell in the form that `STATES` has.

    >>> state_word("TrialState.FAIL"), state_word("Timed out")
    ('fail', 'timed_out')
    """
    if cell.lower() in MISSING:
        return cell.lower()
    word = gist(cell).removeprefix("trialstate.").removeprefix("trialstatus.")
    return word.replace(" ", "_").replace("-", "_") if word[:1].isalpha() else word


def instead_of_a_number(cell: str) -> int | None:
    """Why a cell has no result, if it says. DeepHyper writes F, or F_ and a reason."""
    if cell == "F" or cell.startswith("F_"):
        return Status.FAILED
    return STATES.get(state_word(cell)) or None
