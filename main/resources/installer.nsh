; electron-builder's own fileAssociations would make Tranchet the default for every JSON file.
!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\Tranchet.Deal" "" "Tranchet deal"
  WriteRegStr SHELL_CONTEXT "Software\Classes\Tranchet.Deal\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  WriteRegStr SHELL_CONTEXT "Software\Classes\Tranchet.Deal\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\.json\OpenWithProgids" "Tranchet.Deal" ""
!macroend

!macro customUnInstall
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.json\OpenWithProgids" "Tranchet.Deal"
  DeleteRegKey SHELL_CONTEXT "Software\Classes\Tranchet.Deal"
!macroend
