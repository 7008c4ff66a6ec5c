from gasbim_plugin.freecad.workbench import register

register()
