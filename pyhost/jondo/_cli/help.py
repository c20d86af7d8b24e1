"""Help that lists a command's options under headings."""

import click

# By the name of the option's argument. One that is not here goes under the last heading.
GROUPS = {
    "The music": (
        "start end verse lyrics tonic mode detail model min_duration tuning global_pitch_classes"
    ),
    "Your corrections": "notes track f0",
    "What is written": "output formats title transpose axis bends stages force",
    "The recording": "a_cappella stream channel min_pitch max_pitch voicing_tolerance vocal_filter",
    "The paper's method": (
        "method melody envelope_threshold slope_threshold volume_threshold dip_threshold"
    ),
    "Running": "program jobs scheduler",
}


class GroupedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [it for it in self.get_params(ctx) if isinstance(it, click.Option)]
        rows = {it.name: row for it in options if (row := it.get_help_record(ctx))}
        sections = {
            heading: [rows.pop(name) for name in names.split() if name in rows]
            for heading, names in GROUPS.items()
        }
        sections["Running"] += rows.values()
        for heading, section in sections.items():
            if section:
                with formatter.section(heading):
                    formatter.write_dl(section, col_max=24)
