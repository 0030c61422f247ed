#Requires -RunAsAdministrator
<#
.SYNOPSIS
Has Windows run the bridge from start-up, whether or not anyone is signed in.
.PARAMETER Rehab
The installed command.
.PARAMETER Folder
A folder of its own, which holds rig.toml and its pairing file. The journal is written there.
#>
param(
    [string] $Rehab = "$env:ProgramFiles\rehab\Scripts\rehab.exe",
    [string] $Folder = "$env:ProgramData\rehab"
)
$ErrorActionPreference = 'Stop'

foreach ($needed in $Rehab, (Join-Path $Folder 'rig.toml')) {
    if (-not (Test-Path -LiteralPath $needed -PathType Leaf)) { throw "$needed is missing; see docs/deploy.md." }
}

# By number, since their names are translated.
$system, $localService, $administrators = 'S-1-5-18', 'S-1-5-19', 'S-1-5-32-544'

# The folder holds the rig's token and its ceilings, so the desktop's user gets no access to it.
icacls $Folder /inheritance:r /grant:r "*${system}:(OI)(CI)F" "*${administrators}:(OI)(CI)F" "*${localService}:(OI)(CI)M"
if ($LASTEXITCODE) { throw "The permissions of $Folder could not be set." }

$task = @{
    TaskName  = 'rehab bridge'
    Action    = New-ScheduledTaskAction -Execute $Rehab -Argument 'bridge' -WorkingDirectory $Folder
    Principal = New-ScheduledTaskPrincipal -UserId $localService -LogonType ServiceAccount
    # The second starts a bridge that has ended, and does nothing while one runs.
    Trigger   = @(
        New-ScheduledTaskTrigger -AtStartup
        New-ScheduledTaskTrigger -Once -At (Get-Date) -RepetitionInterval (New-TimeSpan -Minutes 1)
    )
    # By default a task runs at low priority, and is ended after three days or when the mains fails.
    Settings  = New-ScheduledTaskSettingsSet -MultipleInstances IgnoreNew -Priority 4 `
        -ExecutionTimeLimit ([TimeSpan]::Zero) -AllowStartIfOnBatteries -DontStopIfGoingOnBatteries
}
Register-ScheduledTask @task -Force | Start-ScheduledTask
