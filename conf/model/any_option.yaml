# model=any_option_history on a history, and model=any_option_simulated on simulated paths.
defaults:
  - feedback
  - _self_

members: ${dkh.on_history:5,1}
updates: ${dkh.on_history:400,3200}
delta_share: ${dkh.on_history:null,0.0}
catch_up: ${dkh.on_history:false,true}
strength: ${dkh.on_history:2.0,1.0}
variance_floor: ${dkh.on_history:null,0.1}
