#include "learned/notes.h"

#include <cmath>

#include "learned/labels/drifting_labels.h"

namespace jondo {

namespace {

std::vector<SungNote> usual_notes(const Performance& performance, const NoteEvidence& evidence,
                                  const Model& model, const Workers& workers) {
  const Model& usual = *default_model();
  const DecodeSettings settings{usual.note_cost, usual.confidence_weights};
  if (&model == &usual) return decode_notes(performance.pitch, evidence, settings, workers);
  return decode_notes(performance.pitch, note_evidence(performance, usual.network, workers),
                      settings, workers);
}

}  // namespace

WrittenNotes write_notes(const Performance& performance, const NoteEvidence& evidence,
                         const Harmony& harmony, const Model& model, const Options& options,
                         const Workers& workers) {
  WrittenNotes written;
  written.sung = decode_notes(
      performance.pitch, evidence,
      {model.note_cost, model.confidence_weights, options.detail, options.min_duration_s}, workers);
  const std::vector<SungNote> usual = usual_notes(performance, evidence, model, workers);
  workers.stage("labels");
  const Labels labels =
      label_with_drift(written.sung, usual.empty() ? written.sung : usual, harmony,
                       {options.tuning_hz, options.global_pitch_classes}, workers);
  written.tuning_hz = labels.tuning_hz;
  for (int i = 0; i < count_of(written.sung); ++i) {
    SungNote& sung = written.sung[i];
    sung.signs[kLabelFits] = std::log(labels.probabilities[i]);
    Note& note = written.notes.emplace_back();
    note.onset = to_seconds(sung.span.begin);
    note.duration = to_seconds(sung.span.size());
    note.midi = labels.midi[i];
    note.hz = to_hz(sung.cents);
    note.confidence = confidence(sung.signs, model.confidence_weights);
  }
  return written;
}

}  // namespace jondo
